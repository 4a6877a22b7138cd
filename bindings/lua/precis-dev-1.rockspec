-- For `luarocks make` in this folder, once the C library is installed. See docs/lua.md.
rockspec_format = "3.0"
package = "precis"
version = "dev-1"
source = { url = "file://." }
description = {
	summary = "PRECIS, stringprep, IDNA2008 and XMPP addresses",
	detailed = "Is this username, password, nickname or address allowed, and what is its canonical form?",
	license = "MIT OR Apache-2.0",
}
dependencies = { "lua >= 5.4, < 5.5" }
external_dependencies = { PRECIS = { header = "precis.h", library = "precis" } }
build = {
	type = "builtin",
	modules = {
		precis = {
			sources = { "precis.c" },
			incdirs = { "../../integrations/common", "$(PRECIS_INCDIR)" },
			libdirs = { "$(PRECIS_LIBDIR)" },
			libraries = { "precis" },
		},
	},
}
