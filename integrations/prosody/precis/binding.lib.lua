-- Returns the Lua module precis. The one in this module's prefix comes first, since that need not be in package.cpath.

local beside = package.searchpath("precis", module:get_directory() .. "/../../../lib/lua/5.4/?.so");
if beside and not package.loaded.precis then
	package.preload.precis = assert(package.loadlib(beside, "luaopen_precis"));
end
return (require "precis");
