precis_add_beam(stringprep.erl lib/precis/ejabberd/ebin)
