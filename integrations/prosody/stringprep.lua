-- Gives Prosody its own stringprep results, from precis. For RunScript, on the first line of the configuration.

local folder = debug.getinfo(1, "S").source:match("^@(.-)[^/]*$");
local preps = dofile(folder .. "precis/preps.lib.lua");

preps.install("stringprep.lua", {
	nodeprep = preps.stringprep("nodeprep");
	resourceprep = preps.stringprep("resourceprep");
	nameprep = preps.stringprep("nameprep");
	saslprep = preps.stringprep("saslprep");
});
