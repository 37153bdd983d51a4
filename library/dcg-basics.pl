% library(dcg/basics): grammar rules for lists of codes. The last two arguments are the list and its rest.

%! eos(List, Rest): In a grammar: nothing is left.
eos([], []).

%! remainder(Codes, List, Rest): In a grammar: all that is left.
remainder(Codes, Codes, []).

%! eol(List, Rest): In a grammar: the end of a line, or of the text.
eol(S0, S) :- ( S0 = [0'\n|S] -> true ; S0 = [0'\r, 0'\n|S] -> true ; eos(S0, S) ).

%! string(Codes, List, Rest): In a grammar: any codes, the fewest first.
string(Codes, S0, S) :- append(Codes, S, S0).

%! string_without(Ends, Codes, List, Rest): In a grammar: all codes up to one of Ends.
string_without(Ends, Codes, S0, S) :-
  ( string(Ends) -> string_codes(Ends, Stops) ; Stops = Ends ),
  longest_run(none_of(Stops), Codes, S0, S).

longest_run(Kind, Codes, S0, S) :-
  ( one_code(Kind, Code, S0, S1) -> Codes = [Code|More], longest_run(Kind, More, S1, S)
  ; Codes = [], S = S0 ).

one_code(Kind, Code, [Code|S], S) :-
  nonvar(Code), ( Kind = none_of(Stops) -> \+ memberchk(Code, Stops) ; code_type(Code, Kind) ).

%! blank(List, Rest): In a grammar: a space, a tab or the end of a line.
blank(S0, S) :- one_code(space, _, S0, S).

%! blanks(List, Rest): In a grammar: all the blanks that follow, if any.
blanks(S0, S) :- longest_run(space, _, S0, S).

%! blanks_to_nl(List, Rest): In a grammar: blanks up to the end of the line, or of the text.
blanks_to_nl(S0, S) :-
  ( S0 = [0'\n|S1] -> S = S1 ; blank(S0, S1) -> blanks_to_nl(S1, S) ; eos(S0, S) ).

%! white(List, Rest): In a grammar: a space or a tab.
white(S0, S) :- one_code(white, _, S0, S).

%! whites(List, Rest): In a grammar: all the spaces and tabs that follow, if any.
whites(S0, S) :- longest_run(white, _, S0, S).

%! nonblank(Code, List, Rest): In a grammar: a visible character.
nonblank(Code, [Code|S], S) :- code_type(Code, graph).

%! nonblanks(Codes, List, Rest): In a grammar: all the visible characters that follow, if any.
nonblanks(Codes, S0, S) :- longest_run(graph, Codes, S0, S).

%! alpha_to_lower(Lower, List, Rest): In a grammar: a letter, digit or _, given in lower case.
alpha_to_lower(Lower, [Code|S], S) :-
  ( var(Code) -> Code = Lower
  ; code_type(Code, alpha), char_code(Char, Code), downcase_atom(Char, Small), char_code(Small, Lower) ).

%! digit(Code, List, Rest): In a grammar: a digit.
digit(Code, [Code|S], S) :- code_type(Code, digit).

%! digits(Codes, List, Rest): In a grammar: all the digits that follow, if any.
digits(Codes, S0, S) :-
  ( is_list(Codes), var(S0) -> append(Codes, S, S0) ; longest_run(digit, Codes, S0, S) ).

%! xdigit(Weight, List, Rest): In a grammar: a hexadecimal digit.
xdigit(Weight, [Code|S], S) :- code_type(Code, xdigit(Weight)).

%! xdigits(Weights, List, Rest): In a grammar: all the hexadecimal digits that follow, if any.
xdigits(Weights, S0, S) :-
  ( xdigit(Weight, S0, S1) -> Weights = [Weight|More], xdigits(More, S1, S) ; Weights = [], S = S0 ).

%! xinteger(Integer, List, Rest): In a grammar: a hexadecimal integer.
xinteger(N, S0, S) :-
  ( integer(N) -> format(codes(S0, S), '~16r', [N])
  ; xdigits([Weight|More], S0, S), foldl('$hexadecimal', More, Weight, N) ).

'$hexadecimal'(Weight, So, N) :- N is 16 * So + Weight.

%! atom(Atom, List, Rest): In a grammar: writes the codes of Atom.
atom(Atom, S0, S) :- nonvar(Atom), format(codes(S0, S), '~w', [Atom]).

%! integer(Integer, List, Rest): In a grammar: an integer, with or without a sign.
integer(N, S0, S) :-
  ( integer(N) -> atom(N, S0, S) ; signed_digits(Codes, [], S0, S), number_codes(N, Codes) ).

signed_digits(Codes, End, S0, S) :-
  ( S0 = [Sign|S1], memberchk(Sign, `+-`) -> Codes = [Sign|Unsigned] ; S1 = S0, Codes = Unsigned ),
  longest_run(digit, [Digit|Digits], S1, S),
  append([Digit|Digits], End, Unsigned).

%! number(Number, List, Rest): In a grammar: an integer or a float.
number(N, S0, S) :- nonvar(N), !, atom(N, S0, S).
number(N, S0, S) :-
  signed_digits(Codes, Fraction, S0, S1),
  ( S1 = [0'.|After], longest_run(digit, [Digit|Digits], After, S2) ->
    append([0'., Digit|Digits], Exponent, Fraction)
  ; S2 = S1, Fraction = Exponent ),
  ( S2 = [E|Power], memberchk(E, `eE`), signed_digits(Scale, [], Power, S3) -> Exponent = [E|Scale]
  ; S3 = S2, Exponent = [] ),
  S = S3,
  number_codes(N, Codes).

%! float(Float, List, Rest): In a grammar: a number with a point or an exponent.
float(X, S0, S) :- number(X, S0, S), float(X).
