-- A multiset of strings without NUL, packed into a few thousand long ones.
--
-- Prosody collects garbage almost all the time, and each pass visits every string. A table of 100,000 names would slow
-- all that the server does.

local sha1 = require "util.hashes".sha1;

local bucket_count = 4096;

---@class bag
---@field [integer] string members, with a NUL before and after each
local bag = {};
bag.__index = bag;

---@param member string
---@return integer
local function bucket_of(member)
	return ("I2"):unpack(sha1(member)) % bucket_count + 1;
end

---@param member string
function bag:add(member)
	local bucket = bucket_of(member);
	self[bucket] = (self[bucket] or "\0") .. member .. "\0";
end

--- Removes one copy, if there is one.
---@param member string
function bag:remove(member)
	local bucket = bucket_of(member);
	local packed = self[bucket] or "";
	local first, last = packed:find("\0" .. member .. "\0", 1, true);
	if first then self[bucket] = packed:sub(1, first) .. packed:sub(last + 1); end
end

---@param member string
---@return boolean
function bag:contains(member)
	return (self[bucket_of(member)] or ""):find("\0" .. member .. "\0", 1, true) ~= nil;
end

---@return string[]
function bag:list()
	local members = {};
	for _, packed in pairs(self) do
		for member in packed:gmatch("[^\0]+") do table.insert(members, member); end
	end
	return members;
end

return {
	---@return bag
	new = function ()
		return setmetatable({}, bag);
	end;
};
