% library(apply). ProbLog shares maplist, foldl and scanl, so they have no cut.

%! maplist(Goal, List): Goal holds for each element of List.
maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).

%! maplist(Goal, List1, List2): Goal holds along two lists in step.
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).

%! maplist(Goal, List1, List2, List3): Goal holds along three lists in step.
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).

%! maplist(Goal, List1, List2, List3, List4): Goal holds along four lists in step.
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).

%! foldl(Goal, List, Start, End): Folds List from the left by call(Goal, X, Old, New).
foldl(_, [], V, V).
foldl(G, [A|As], U, W) :- call(G, A, U, V), foldl(G, As, V, W).

%! foldl(Goal, List1, List2, Start, End): Folds two lists in step.
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], U, W) :- call(G, A, B, U, V), foldl(G, As, Bs, V, W).

%! foldl(Goal, List1, List2, List3, Start, End): Folds three lists in step.
foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], U, W) :- call(G, A, B, C, U, V), foldl(G, As, Bs, Cs, V, W).

%! foldl(Goal, List1, List2, List3, List4, Start, End): Folds four lists in step.
foldl(_, [], [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], [D|Ds], U, W) :-
  call(G, A, B, C, D, U, V), foldl(G, As, Bs, Cs, Ds, V, W).

%! scanl(Goal, List, Start, Values): As foldl/4, with Start and each later value.
scanl(_, [], V, [V]).
scanl(G, [A|As], U, [U|Vs]) :- call(G, A, U, V), scanl(G, As, V, Vs).

%! scanl(Goal, List1, List2, Start, Values): Scans two lists in step.
scanl(_, [], [], V, [V]).
scanl(G, [A|As], [B|Bs], U, [U|Vs]) :- call(G, A, B, U, V), scanl(G, As, Bs, V, Vs).

%! scanl(Goal, List1, List2, List3, Start, Values): Scans three lists in step.
scanl(_, [], [], [], V, [V]).
scanl(G, [A|As], [B|Bs], [C|Cs], U, [U|Vs]) :- call(G, A, B, C, U, V), scanl(G, As, Bs, Cs, V, Vs).

%! scanl(Goal, List1, List2, List3, List4, Start, Values): Scans four lists in step.
scanl(_, [], [], [], [], V, [V]).
scanl(G, [A|As], [B|Bs], [C|Cs], [D|Ds], U, [U|Vs]) :-
  call(G, A, B, C, D, U, V), scanl(G, As, Bs, Cs, Ds, V, Vs).

%! include(Goal, List, Kept): Kept has the elements of List for which Goal holds.
include(_, [], []).
include(G, [X|Xs], Kept) :- ( call(G, X) -> Kept = [X|Ys] ; Kept = Ys ), include(G, Xs, Ys).

%! exclude(Goal, List, Kept): Kept has the elements of List for which Goal fails.
exclude(_, [], []).
exclude(G, [X|Xs], Kept) :- ( call(G, X) -> Kept = Ys ; Kept = [X|Ys] ), exclude(G, Xs, Ys).

%! partition(Goal, List, Yes, No): Splits List by whether Goal holds.
partition(_, [], [], []).
partition(G, [X|Xs], Yes, No) :-
  ( call(G, X) -> Yes = [X|Ys], No = Ns ; Yes = Ys, No = [X|Ns] ), partition(G, Xs, Ys, Ns).

%! partition(Goal, List, Less, Equal, Greater): Splits List by call(Goal, X, Order).
partition(_, [], [], [], []).
partition(G, [X|Xs], Less, Equal, Greater) :-
  call(G, X, Order),
  ( Order == (<) -> Less = [X|Ls], Equal = Es, Greater = Gs
  ; Order == (=) -> Less = Ls, Equal = [X|Es], Greater = Gs
  ; Order == (>) -> Less = Ls, Equal = Es, Greater = [X|Gs]
  ; must_be(oneof([<, =, >]), Order) ),
  partition(G, Xs, Ls, Es, Gs).

%! convlist(Goal, List, Results): As maplist/3, leaving out where Goal fails.
convlist(_, [], []).
convlist(G, [X|Xs], Results) :-
  ( call(G, X, Y) -> Results = [Y|Ys] ; Results = Ys ), convlist(G, Xs, Ys).

%! apply(Goal, Arguments): Calls Goal with the list of Arguments added.
apply(G, Arguments) :- need_list(Arguments), Call =.. [call, G|Arguments], call(Call).
