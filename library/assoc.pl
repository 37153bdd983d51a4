% library(assoc): AVL trees, t or t(Key, Value, Balance, Left, Right).
% Balance is < if Left is the deeper, > if Right is, and - if they are level.

%! empty_assoc(Assoc): Assoc is the association with no keys.
empty_assoc(t).

%! is_assoc(Term): Term is an association: a balanced tree with ordered keys.
is_assoc(Tree) :- avl_depth(Tree, _), assoc_to_keys(Tree, Keys), is_ordset(Keys).

avl_depth(Tree, Depth) :-
  ( Tree == t -> Depth = 0
  ; nonvar(Tree), Tree = t(_, _, B, L, R), avl_depth(L, DL), avl_depth(R, DR),
    Lean is DR - DL, avl_lean(Lean, Balance), B == Balance, Depth is max(DL, DR) + 1 ).

avl_lean(-1, <).
avl_lean(0, -).
avl_lean(1, >).

need_assoc(Tree) :-
  ( var(Tree) -> instantiation_error(Tree)
  ; Tree = t(_, _, _, _, _) -> true
  ; Tree == t -> true
  ; type_error(assoc, Tree) ).

%! get_assoc(Key, Assoc, Value): Key has Value in Assoc.
get_assoc(Key, Tree, Value) :- need_assoc(Tree), avl_get(Tree, Key, Value).

avl_get(t(K, V, _, L, R), Key, Value) :-
  compare(Order, Key, K),
  ( Order == (<) -> avl_get(L, Key, Value) ; Order == (>) -> avl_get(R, Key, Value) ; Value = V ).

%! get_assoc(Key, Assoc, Old, Result, New): Key has Old in Assoc, and New in Result.
get_assoc(Key, Tree, Old, Result, New) :-
  get_assoc(Key, Tree, Old), avl_put(Tree, Key, New, Result, _).

%! gen_assoc(Key, Assoc, Value): Gives each Key of Assoc with its Value, in order.
gen_assoc(Key, Tree, Value) :-
  need_assoc(Tree), ( ground(Key) -> avl_get(Tree, Key, Value) ; avl_each(Tree, Key, Value) ).

avl_each(t(K, V, _, L, R), Key, Value) :-
  ( avl_each(L, Key, Value) ; Key = K, Value = V ; avl_each(R, Key, Value) ).

%! put_assoc(Key, Assoc, Value, Result): Result is Assoc with Value for Key.
put_assoc(Key, Tree, Value, Result) :- need_assoc(Tree), avl_put(Tree, Key, Value, Result, _).

% The last argument says whether the depth changed, here and below.
avl_put(t, Key, Value, t(Key, Value, -, t, t), yes).
avl_put(t(K, V, B, L, R), Key, Value, Tree, Grew) :-
  compare(Order, Key, K),
  ( Order == (<) -> avl_put(L, Key, Value, L1, G), avl_grown(G, <, K, V, B, L1, R, Tree, Grew)
  ; Order == (>) -> avl_put(R, Key, Value, R1, G), avl_grown(G, >, K, V, B, L, R1, Tree, Grew)
  ; Tree = t(K, Value, B, L, R), Grew = no ).

avl_grown(no, _, K, V, B, L, R, t(K, V, B, L, R), no).
avl_grown(yes, Side, K, V, B, L, R, Tree, Grew) :-
  avl_tilt(Side, K, V, B, L, R, Tree), ( B == (-) -> Grew = yes ; Grew = no ).

avl_shrunk(no, _, K, V, B, L, R, t(K, V, B, L, R), no).
avl_shrunk(yes, Side, K, V, B, L, R, Tree, Shrank) :-
  avl_tilt(Side, K, V, B, L, R, Tree), ( Tree = t(_, _, -, _, _) -> Shrank = yes ; Shrank = no ).

% The node has moved one level towards Side.
avl_tilt(Side, K, V, B, L, R, Tree) :-
  ( B == (-) -> Tree = t(K, V, Side, L, R)
  ; B \== Side -> Tree = t(K, V, -, L, R)
  ; Side == (<) -> L = t(LK, LV, LB, LL, LR), avl_turn_right(LB, LK, LV, LL, LR, K, V, R, Tree)
  ; R = t(RK, RV, RB, RL, RR), avl_turn_left(RB, K, V, L, RK, RV, RL, RR, Tree) ).

avl_turn_right(<, K1, V1, A, B, K2, V2, C, t(K1, V1, -, A, t(K2, V2, -, B, C))).
avl_turn_right(-, K1, V1, A, B, K2, V2, C, t(K1, V1, >, A, t(K2, V2, <, B, C))).
avl_turn_right(>, K1, V1, A, Middle, K2, V2, C, Tree) :-
  avl_lift(Middle, K1, V1, A, K2, V2, C, Tree).

avl_turn_left(>, K1, V1, A, K2, V2, B, C, t(K2, V2, -, t(K1, V1, -, A, B), C)).
avl_turn_left(-, K1, V1, A, K2, V2, B, C, t(K2, V2, <, t(K1, V1, >, A, B), C)).
avl_turn_left(<, K1, V1, A, K2, V2, Middle, C, Tree) :-
  avl_lift(Middle, K1, V1, A, K2, V2, C, Tree).

avl_lift(t(K, V, B, L, R), K1, V1, A, K2, V2, C, Tree) :-
  avl_lifted(B, B1, B2), Tree = t(K, V, -, t(K1, V1, B1, A, L), t(K2, V2, B2, R, C)).

avl_lifted(<, -, >).
avl_lifted(-, -, -).
avl_lifted(>, <, -).

%! del_assoc(Key, Assoc, Value, Rest): Key has Value in Assoc, and Rest lacks it.
del_assoc(Key, Tree, Value, Rest) :- need_assoc(Tree), avl_del(Tree, Key, Value, Rest, _).

avl_del(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
  compare(Order, Key, K),
  ( Order == (<) -> avl_del(L, Key, Value, L1, S), avl_shrunk(S, >, K, V, B, L1, R, Tree, Shrank)
  ; Order == (>) -> avl_del(R, Key, Value, R1, S), avl_shrunk(S, <, K, V, B, L, R1, Tree, Shrank)
  ; Value = V, avl_join(B, L, R, Tree, Shrank) ).

avl_join(B, L, R, Tree, Shrank) :-
  ( L == t -> Tree = R, Shrank = yes
  ; R == t -> Tree = L, Shrank = yes
  ; B == (>) -> avl_del_min(R, K, V, R1, S), avl_shrunk(S, <, K, V, B, L, R1, Tree, Shrank)
  ; avl_del_max(L, K, V, L1, S), avl_shrunk(S, >, K, V, B, L1, R, Tree, Shrank) ).

%! del_min_assoc(Assoc, Key, Value, Rest): Rest is Assoc without its smallest Key.
del_min_assoc(Tree, Key, Value, Rest) :- avl_del_min(Tree, Key, Value, Rest, _).

avl_del_min(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
  ( L == t -> Key = K, Value = V, Tree = R, Shrank = yes
  ; avl_del_min(L, Key, Value, L1, S), avl_shrunk(S, >, K, V, B, L1, R, Tree, Shrank) ).

%! del_max_assoc(Assoc, Key, Value, Rest): Rest is Assoc without its largest Key.
del_max_assoc(Tree, Key, Value, Rest) :- avl_del_max(Tree, Key, Value, Rest, _).

avl_del_max(t(K, V, B, L, R), Key, Value, Tree, Shrank) :-
  ( R == t -> Key = K, Value = V, Tree = L, Shrank = yes
  ; avl_del_max(R, Key, Value, R1, S), avl_shrunk(S, <, K, V, B, L, R1, Tree, Shrank) ).

%! min_assoc(Assoc, Key, Value): Key is the smallest in Assoc, and has Value.
min_assoc(t(K, V, _, L, _), Key, Value) :-
  ( L = t -> Key = K, Value = V ; min_assoc(L, Key, Value) ).

%! max_assoc(Assoc, Key, Value): Key is the largest in Assoc, and has Value.
max_assoc(t(K, V, _, _, R), Key, Value) :-
  ( R = t -> Key = K, Value = V ; max_assoc(R, Key, Value) ).

%! list_to_assoc(Pairs, Assoc): Assoc has the Key-Value Pairs, whose keys all differ.
list_to_assoc(Pairs, Tree) :-
  must_be(list, Pairs),
  keysort(Pairs, Sorted),
  ( avl_from(Sorted, Built) -> Tree = Built ; domain_error(unique_key_pairs, Pairs) ).

%! ord_list_to_assoc(Pairs, Assoc): As list_to_assoc/2, for Pairs sorted by key.
ord_list_to_assoc(Pairs, Tree) :-
  ( avl_from(Pairs, Built) -> Tree = Built ; domain_error(key_ordered_pairs, Pairs) ).

avl_from(Pairs, Tree) :-
  length(Pairs, N), pairs_keys(Pairs, Keys), is_ordset(Keys), avl_build(N, Pairs, [], Tree, _).

avl_build(N, Pairs, Rest, Tree, Depth) :-
  ( N =:= 0 -> Rest = Pairs, Tree = t, Depth = 0
  ; NL is N // 2, NR is N - NL - 1,
    avl_build(NL, Pairs, [K-V|Later], L, DL),
    avl_build(NR, Later, Rest, R, DR),
    Lean is DR - DL, avl_lean(Lean, B), Tree = t(K, V, B, L, R), Depth is DL + 1 ).

%! assoc_to_list(Assoc, Pairs): Pairs has each Key-Value of Assoc, sorted by key.
assoc_to_list(Tree, Pairs) :- need_assoc(Tree), avl_pairs(Tree, Pairs, []).

avl_pairs(t, End, End).
avl_pairs(t(K, V, _, L, R), Pairs, End) :- avl_pairs(L, Pairs, [K-V|Rest]), avl_pairs(R, Rest, End).

%! assoc_to_keys(Assoc, Keys): Keys has the keys of Assoc, sorted.
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).

%! assoc_to_values(Assoc, Values): Values has the values of Assoc, sorted by key.
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

%! map_assoc(Goal, Assoc): Goal holds for each value in Assoc.
map_assoc(G, Tree) :- assoc_to_values(Tree, Values), maplist(G, Values).

%! map_assoc(Goal, Assoc, Result): Result is Assoc with each value mapped by Goal.
map_assoc(_, t, t).
map_assoc(G, t(K, V, B, L, R), t(K, W, B, L1, R1)) :-
  map_assoc(G, L, L1), call(G, V, W), map_assoc(G, R, R1).
