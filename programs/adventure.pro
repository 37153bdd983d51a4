% The lighthouse: a text adventure in plain Prolog. Type  play.

:- dynamic here/1, at/2, holding/1, filled/0.

way(jetty, north, garden).
way(garden, east, shed).
way(garden, north, kitchen).
way(kitchen, up, gallery).

opposite(north, south).
opposite(east, west).
opposite(up, down).

exit(From, Direction, To) :- way(From, Direction, To).
exit(From, Direction, To) :- way(To, Back, From), opposite(Back, Direction).

scene(jetty, 'You are on the jetty. Out in the dusk, a ship is making for the rocks.').
scene(garden, 'You are in the garden, at the foot of the dark lighthouse.').
scene(shed, 'You are in the shed. It smells of tar.').
scene(kitchen, 'You are in the kitchen. The keeper is fast asleep by the stove.').
scene(gallery, 'You are at the top of the tower, beside the great lamp.').

play :-
    forall(member(Fact, [here(_), at(_, _), holding(_), filled]), retractall(Fact)),
    maplist(assertz, [here(jetty), at(key, shed), at(oil, shed), at(matches, kitchen)]),
    act(help),
    act(look),
    repeat,
    write('> '),
    catch(read(Order), error(syntax_error(_), _), Order = unclear),
    (   ground(Order) -> once(act(Order)) ; act(unclear) ),
    over(Order),
    !.

over(Order) :- Order == quit ; Order == end_of_file.
over(Order) :- Order == light, here(gallery), filled, holding(matches).

act(help) :-
    !,
    writeln('Orders end with a full stop: north. up. take(key). fill. light. look. quit.').
act(look) :-
    !,
    here(Place),
    scene(Place, Text),
    writeln(Text),
    forall(at(Thing, Place), format('You see the ~w.~n', [Thing])),
    findall(Direction, exit(Place, Direction, _), Directions),
    atomic_list_concat(Directions, ', ', Exits),
    format('You can go ~w.~n', [Exits]).
act(Direction) :-
    ( opposite(Direction, _) ; opposite(_, Direction) ),
    !,
    go(Direction).
act(take(Thing)) :-
    here(Place),
    (   retract(at(Thing, Place))
    ->  assertz(holding(Thing)), writeln('Taken.')
    ;   writeln('That is not here.')
    ).
act(Order) :-
    memberchk(Order, [fill, light]),
    \+ here(gallery),
    writeln('The lamp is at the top of the tower.').
act(fill) :- retract(holding(oil)), assertz(filled), writeln('You fill the lamp.').
act(fill) :- writeln('You have no oil.').
act(light) :- \+ filled, writeln('The lamp is dry.').
act(light) :- \+ holding(matches), writeln('You have nothing to light it with.').
act(light) :- writeln('The beam sweeps the bay, and the ship turns away from the rocks. You win!').
act(Order) :- over(Order), writeln('You row home in the dark.').
act(_) :- writeln('You cannot do that. Try help.').

go(Direction) :-
    here(From),
    (   \+ exit(From, Direction, _)
    ->  writeln('There is no way there.')
    ;   exit(From, Direction, kitchen), \+ holding(key)
    ->  writeln('The door is locked.')
    ;   exit(From, Direction, To),
        retract(here(From)),
        assertz(here(To)),
        act(look)
    ).

% Expected answers:
% ?- exit(Room, Way, kitchen).   => Room = garden, Way = north ; Room = gallery, Way = down
