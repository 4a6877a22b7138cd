-- Refuses a nickname that looks like another occupant's.

local jid = require "util.jid";
local set = require "util.set";
local st = require "util.stanza";

local display_name = module:require "binding".profile("DisplayName");

-- After the room's own checks, so that someone who may not enter does not learn who is inside.
local priority = -50;

--- Someone's own nicknames do not count: they may be there twice, or be changing a letter.
---@param room table
---@param occupant table
---@param keys string[]
---@return table? other
local function find_lookalike(room, occupant, keys)
	local wanted, owner = set.new(keys), jid.bare(occupant.bare_jid);
	for nick, other in room:each_occupant() do
		if jid.bare(other.bare_jid) ~= owner then
			for _, key in ipairs(display_name:lookalike_keys(jid.resource(nick)) or {}) do
				if wanted:contains(key) then return other; end
			end
		end
	end
	return nil;
end

---@param event table
---@return true? refused
local function check_nickname(event)
	local room, occupant = event.room, event.occupant or event.dest_occupant;
	-- A nickname that is in use is a presence update, a second device, or a conflict that the room reports itself.
	if room:get_occupant_by_nick(occupant.nick) then return; end

	local keys, message = display_name:lookalike_keys(jid.resource(occupant.nick));
	if not keys then
		local text = "The nickname is not allowed: " .. message;
		event.origin.send(st.error_reply(event.stanza, "modify", "jid-malformed", text, room.jid));
		return true;
	end

	local other = find_lookalike(room, occupant, keys);
	if other then
		module:log("debug", "Refusing %q, which looks like %q", occupant.nick, other.nick);
		local text = "The nickname looks too much like another occupant's.";
		event.origin.send(st.error_reply(event.stanza, "cancel", "conflict", text, room.jid));
		return true;
	end
end

module:hook("muc-occupant-pre-join", check_nickname, priority);
module:hook("muc-occupant-pre-change", check_nickname, priority);
