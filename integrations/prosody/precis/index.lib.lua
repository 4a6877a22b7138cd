-- A set of names that finds a look-alike without going through them.

local precis = module:require "binding";
local new_bag = module:require "bag".new;

---@class index
---@field profile userdata
---@field names bag
---@field keys bag with a copy for each name that has the key, since older accounts may share one
local index = {};
index.__index = index;

--- An older account may have a name that the profile refuses. It still has a skeleton, and can still be imitated.
---@param name string
---@return string[]
function index:keys_of(name)
	local keys = self.profile:lookalike_keys(name) or {};
	local skeleton = precis.skeleton(name);
	if skeleton ~= keys[1] then table.insert(keys, skeleton); end
	return keys;
end

---@param name string
function index:add(name)
	if self.names:contains(name) then return; end
	self.names:add(name);
	for _, key in ipairs(self:keys_of(name)) do self.keys:add(key); end
end

---@param name string
function index:remove(name)
	if not self.names:contains(name) then return; end
	self.names:remove(name);
	for _, key in ipairs(self:keys_of(name)) do self.keys:remove(key); end
end

--- Holds exactly these names from now on. Only the differences cost keys.
---@param names table<string, true>
function index:replace(names)
	local held = {};
	for _, name in ipairs(self.names:list()) do
		held[name] = true;
		if not names[name] then self:remove(name); end
	end
	for name in pairs(names) do
		if not held[name] then self:add(name); end
	end
end

---@param name string
---@return boolean
function index:has_lookalike(name)
	for _, key in ipairs(self:keys_of(name)) do
		if self.keys:contains(key) then return true; end
	end
	return false;
end

return {
	---@param profile userdata
	---@return index
	new = function (profile)
		return setmetatable({ profile = profile; names = new_bag(); keys = new_bag() }, index);
	end;
};
