std = "lua54"
max_line_length = 120

-- What Prosody gives a module.
local prosody_module = { globals = { "module" }, read_globals = { "prosody" } }
files["integrations/prosody"] = prosody_module
files["**/mod_*.lua"] = prosody_module
