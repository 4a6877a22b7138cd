-- Keeps an index in step with the host's accounts.
--
-- Prosody has an event for a sign-up, but none for an account that an administrator makes. Inside the server, those
-- are seen by wrapping the authentication provider. prosodyctl writes from another process: with the internal storage
-- that shows in the time of a folder, and with any other it is found by the next periodic listing.

local datamanager = require "util.datamanager";
local lfs = require "lfs";
local usermanager = require "core.usermanager";

local seconds_between_listings = 600;
local folder = datamanager.getpath("any", module.host, "accounts"):match("^(.*)/");

---@type index
local index;
local is_listed = false;
local folder_time;

--- Times are in whole seconds, so the folder's is set back. Otherwise a second write in this second would not show.
local function mark_folder()
	local past = os.time() - 2;
	lfs.touch(folder, past, past);
	folder_time = lfs.attributes(folder, "modification");
end

---@return boolean
local function is_current()
	return is_listed and lfs.attributes(folder, "modification") == folder_time;
end

---@return table<string, true>
local function read_names()
	local next_name, state, first = usermanager.users(module.host);
	if not next_name then error(state or "the provider gave no list", 0); end
	local names = {};
	for name in next_name, state, first do
		names[name] = true;
	end
	return names;
end

local function list_accounts()
	mark_folder();
	local ok, names = pcall(read_names);
	is_listed = ok;
	if ok then
		index:replace(names);
		module:log("debug", "Listed the accounts");
		module:set_status("core", "Loaded");
	else
		module:log_status("error", "Refusing sign-ups, since the accounts cannot be listed: %s", names);
	end
end

--- Wraps a method of the provider that writes an account, so that its write is not taken for another process's.
---@param write fun(username: string, ...): boolean?, string?
---@param after fun(index: index, username: string)?
local function follow_write(write, after)
	return function (username, ...)
		local was_current = is_current();
		local ok, err = write(username, ...);
		if was_current then mark_folder(); end
		if ok and after then after(index, username); end
		return ok, err;
	end;
end

-- For each provider that is wrapped, the methods that it had.
local originals = {};

---@param provider table
local function wrap(provider)
	local followers = { create_user = index.add; delete_user = index.remove };
	originals[provider] = {};
	for _, method in ipairs({ "create_user"; "delete_user"; "set_password"; "enable"; "disable" }) do
		local write = rawget(provider, method);
		originals[provider][method] = write;
		provider[method] = write and follow_write(write, followers[method]);
	end
end

---@param provider table
local function unwrap(provider)
	for method, write in pairs(originals[provider] or {}) do
		provider[method] = write;
	end
	originals[provider] = nil;
end

local accounts = {};

--- Fills the index, and keeps it up to date until the module is unloaded.
---@param empty_index index
function accounts.follow(empty_index)
	index = empty_index;
	module:handle_items("auth-provider", function (event)
		wrap(event.item);
		is_listed = false;
	end, function (event)
		unwrap(event.item);
	end);
	function module.unload()
		for provider in pairs(originals) do unwrap(provider); end
	end

	-- Some modules write to the storage themselves, and then say so.
	module:hook("user-registered", function (event) index:add(event.username); end, 100);
	module:hook_global("config-reloaded", list_accounts);
	module:add_timer(seconds_between_listings, function ()
		list_accounts();
		return seconds_between_listings;
	end);
	list_accounts();
end

--- Takes in what another process wrote.
---@return boolean is_complete
function accounts.refresh()
	if not is_current() then list_accounts(); end
	return is_listed;
end

return accounts;
