-- Puts many sign-ups to a host, faster than clients could.

local nodeprep = require "util.encodings".stringprep.nodeprep;

-- Spells a number in 18 letters that all look like "l". Every other name has a Cyrillic letter too.
local function name_of(number)
	local letters = { number % 2 == 0 and "" or "\u{430}" };
	for bit = 0, 17 do table.insert(letters, (number + 1) >> bit & 1 == 0 and "Ｌ" or "1"); end
	return table.concat(letters);
end

-- How many are refused.
function module.environment.count(first, calls)
	local refused = 0;
	for number = first, first + calls - 1 do
		local event = { username = nodeprep(name_of(number), true); host = module.host; allowed = true };
		module:fire_event("user-registering", event);
		if not event.allowed then refused = refused + 1; end
	end
	return refused;
end
