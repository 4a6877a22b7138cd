%% Usage: erl -run differences main EBIN FILE
%%
%% Compares the module stringprep in EBIN with the stock one, on every code point and on the strings of FILE, which are
%% in hex. Prints each difference, and then how many results were equal binaries.
-module(differences).

-export([main/1]).

main([Ebin, File]) ->
    {ok, Lines} = file:read_file(File),
    Strings = [binary:decode_hex(Line) || Line <- binary:split(Lines, <<"\n">>, [global, trim])],
    Texts = [<<Char/utf8>> || Char <- lists:seq(0, 16#D7FF) ++ lists:seq(16#E000, 16#10FFFF)] ++ Strings,
    Functions = [nodeprep, resourceprep, nameprep, tolower, tolower_nofilter],
    ok = stringprep:start(),
    Exports = lists:sort(stringprep:module_info(exports)),
    %% Off the heap, where they would make each collection slow.
    persistent_term:put(texts, Texts),
    [persistent_term:put({stock, F}, lists:map(fun stringprep:F/1, Texts)) || F <- Functions],

    true = code:add_patha(Ebin),
    {module, stringprep} = code:load_file(stringprep),
    Ebin = filename:dirname(code:which(stringprep)),
    Exports = lists:sort(stringprep:module_info(exports)),
    Same = [compare(F, persistent_term:get(texts), persistent_term:get({stock, F}), 0) || F <- Functions],
    io:format("same ~b~n", [lists:sum(Same)]).

compare(F, [Text | Texts], [Theirs | Stock], Same) ->
    case stringprep:F(Text) of
        Theirs when is_binary(Theirs) ->
            compare(F, Texts, Stock, Same + 1);
        Theirs ->
            compare(F, Texts, Stock, Same);
        Ours ->
            io:format("difference ~s true ~s ~s ~s~n", [F, show(Text), show(Ours), show(Theirs)]),
            compare(F, Texts, Stock, Same)
    end;
compare(_F, [], [], Same) ->
    Same.

show(error) -> "!";
show(Text) -> ["x", binary:encode_hex(Text)].
