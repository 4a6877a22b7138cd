-- Usage: lua prosody.lua FOLDER [query]. Reads an address a line, in hex, and prints what util.jid makes of it.
package.path = arg[1] .. "/?.lua;" .. package.path
package.cpath = arg[1] .. "/?.so;" .. package.cpath
local jid = require "util.jid"

for line in io.lines() do
  local address = line:gsub("..", function(pair) return string.char(tonumber(pair, 16)) end)
  local prepared = jid.prep(address, arg[2] ~= "query")
  print(prepared and (prepared:gsub(".", function(byte) return ("%02x"):format(byte:byte()) end)) or "!")
end
