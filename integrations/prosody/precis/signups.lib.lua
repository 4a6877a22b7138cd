-- Refuses a sign-up whose name fails the profile, or looks like that of an account.

local errors = require "util.error";
local usermanager = require "core.usermanager";

local precis = module:require "binding";
local accounts = module:require "accounts";

local line = module:get_option("precis_signup", "JidLocalpart,restriction=high");
local is_parsed, profile = pcall(precis.profile, line);
if not is_parsed then error("precis_signup: " .. profile, 0); end

local index = module:require "index".new(profile);
accounts.follow(index);

-- After invitations and rate limits, so that someone who may not sign up does not learn which names are taken.
local priority = -50;

---@param event table
---@param type string
---@param condition string
---@param text string
---@return true
local function refuse(event, type, condition, text)
	module:log("debug", "Refusing the username %q: %s", event.username, text);
	event.allowed = false;
	event.error = errors.new({ type = type; condition = condition; text = text });
	event.reason = text; -- for the modules that do not read `error`
	return true;
end

module:hook("user-registering", function (event)
	-- For a name that exists, this is a password reset or a conflict that Prosody reports itself.
	if not event.allowed or usermanager.user_exists(event.username, module.host) then return; end

	local name, message = profile:enforce(event.username);
	if not name then
		return refuse(event, "modify", "not-acceptable", "The username is not allowed: " .. message);
	elseif not accounts.refresh() then
		return refuse(event, "wait", "internal-server-error", "The username cannot be checked at the moment.");
	elseif index:has_lookalike(event.username) then
		return refuse(event, "cancel", "conflict", "The username looks too much like one that is taken.");
	end
end, priority);
