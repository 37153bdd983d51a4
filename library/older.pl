% The names that older textbooks use.

%! write_ln(Term): An older name for writeln.
write_ln(Term) :- writeln(Term).

%! otherwise: The same as true, for the last condition of an if-then-else.
otherwise.

%! reconsult(File): An older name for consult.
reconsult(File) :- consult(File).

%! public(Predicates): Is passed over.
public(_).

%! checklist(Goal, List): An older name for maplist/2.
checklist(Goal, List) :- maplist(Goal, List).

%! sublist(Goal, List, Included): An older name for include/3.
sublist(Goal, List, Included) :- include(Goal, List, Included).

%! merge_set(Set1, Set2, Union): An older name for ord_union/3.
merge_set(Set1, Set2, Union) :- ord_union(Set1, Set2, Union).

%! merge(List1, List2, Merged): Merges two sorted lists, and keeps repeats.
merge([], Ys, Ys) :- !.
merge(Xs, [], Xs) :- !.
merge([X|Xs], [Y|Ys], [Z|Zs]) :-
  ( X @=< Y -> Z = X, merge(Xs, [Y|Ys], Zs) ; Z = Y, merge([X|Xs], Ys, Zs) ).

%! string_to_list(String, Codes): An older name for string_codes.
string_to_list(String, Codes) :- string_codes(String, Codes).

%! skip(Char): Reads up to and including this character.
skip(Char) :-
  ( integer(Char) -> Code = Char ; char_code(Char, Code) ),
  repeat, get_code(Next), ( Next == Code ; Next == -1 ), !.

%! is_alpha(Char): Char, a character or a code, is a letter, a digit or _.
is_alpha(Char) :- code_type(Char, alpha).

%! is_alnum(Char): Char is a letter or a digit.
is_alnum(Char) :- code_type(Char, alnum).

%! is_digit(Char): Char is a digit.
is_digit(Char) :- code_type(Char, digit).

%! is_lower(Char): Char is a lower-case letter.
is_lower(Char) :- code_type(Char, lower).

%! is_upper(Char): Char is an upper-case letter.
is_upper(Char) :- code_type(Char, upper).

%! is_space(Char): Char is white space.
is_space(Char) :- code_type(Char, space).

%! is_punct(Char): Char is a punctuation mark or a symbol.
is_punct(Char) :- code_type(Char, punct).
