-- prosodyctl mod_differences FILE
--
-- Compares the functions that Prosody is running with its own, on every code point and on the strings of FILE, which
-- are in hex. Prints each difference, and then how many results were equal strings.

local running = require "util.encodings".stringprep;
local hex = require "util.hex";

local function show(text)
	return text and "x" .. hex.encode(text) or "!";
end

function module.command(arg)
	local path = assert(package.searchpath("util.encodings", package.cpath));
	local stock = assert(package.loadlib(path, "luaopen_util_encodings"))().stringprep;
	local texts, same = {}, 0;
	for code_point = 0, 0x10FFFF do table.insert(texts, utf8.char(code_point)); end
	for line in io.lines(arg[1]) do table.insert(texts, hex.decode(line)); end

	collectgarbage("generational");
	for name, theirs in pairs(stock) do
		local ours = running[name];
		assert(ours ~= theirs, "the function was not replaced");
		for _, strict in ipairs({ false; true }) do
			for _, text in ipairs(texts) do
				local a, b = ours(text, strict), theirs(text, strict);
				if a ~= b then
					print("difference", name, strict, show(text), show(a), show(b));
				elseif a then
					same = same + 1;
				end
			end
		end
	end
	print("same", same);
	return 0;
end
