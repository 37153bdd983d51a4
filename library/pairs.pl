% library(pairs): lists of Key-Value.

%! pairs_keys_values(Pairs, Keys, Values): Pairs joins Keys and Values as Key-Value.
pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

%! pairs_keys(Pairs, Keys): Keys has the key of each Key-Value.
pairs_keys([], []).
pairs_keys([K-_|Pairs], [K|Ks]) :- pairs_keys(Pairs, Ks).

%! pairs_values(Pairs, Values): Values has the value of each Key-Value.
pairs_values([], []).
pairs_values([_-V|Pairs], [V|Vs]) :- pairs_values(Pairs, Vs).

%! group_pairs_by_key(Pairs, Groups): Groups has Key-Values for each run of one key.
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :-
  values_of_key(Pairs, K, Vs, Rest), group_pairs_by_key(Rest, Groups).

values_of_key(Pairs, Key, Values, Rest) :-
  ( Pairs = [K-V|More], K == Key -> Values = [V|Vs], values_of_key(More, Key, Vs, Rest)
  ; Values = [], Rest = Pairs ).

%! transpose_pairs(Pairs, Swapped): Swapped has each Value-Key, sorted by Value.
transpose_pairs(Pairs, Swapped) :-
  pairs_keys_values(Pairs, Ks, Vs), pairs_keys_values(Turned, Vs, Ks), keysort(Turned, Swapped).

%! map_list_to_pairs(Goal, List, Pairs): Pairs has Key-X, where call(Goal, X, Key).
map_list_to_pairs(_, [], []).
map_list_to_pairs(G, [X|Xs], [K-X|Pairs]) :- call(G, X, K), map_list_to_pairs(G, Xs, Pairs).
