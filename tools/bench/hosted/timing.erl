%% @doc Times one of the stringprep functions that the server is running.
-module(timing).

-export([run/1]).

-define(PASSES, 5).

%% @doc The results for each line of a file of jobs, each a function and a file with a tab between.
-spec run(file:filename()) -> string().
run(Jobs) ->
    Results = [measure(binary_to_atom(Name), File) || Job <- lines(Jobs), [Name, File] <- [string:split(Job, "\t")]],
    lists:flatten(lists:join(",", Results)).

%% Nanoseconds a line in the best pass over a file, and a digest of the answers.
-spec measure(atom(), binary()) -> io_lib:chars().
measure(Name, File) ->
    {Prep, Lines} = {fun stringprep:Name/1, lines(File)},
    Best = lists:min([pass(Prep, Lines) || _ <- lists:seq(1, ?PASSES)]),
    io_lib:format("~.1f:~b", [Best / length(Lines), erlang:phash2(lists:map(Prep, Lines))]).

-spec pass(fun((binary()) -> binary() | error), [binary()]) -> integer().
pass(Prep, Lines) ->
    Start = erlang:monotonic_time(nanosecond),
    lists:foreach(Prep, Lines),
    erlang:monotonic_time(nanosecond) - Start.

-spec lines(file:filename_all()) -> [binary()].
lines(File) ->
    {ok, Text} = file:read_file(File),
    [binary:copy(Line) || Line <- binary:split(Text, <<"\n">>, [global, trim])].
