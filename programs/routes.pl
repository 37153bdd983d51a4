% A ProbLog program with a cycle: which towns can be reached, if each road may be flooded?
% ?- reaches(mill, port) => 0.819

0.9::road(mill, ford).
0.6::road(mill, hill).
0.7::road(ford, hill).
0.5::road(ford, port).
0.8::road(hill, port).

joined(X, Y) :- road(X, Y) ; road(Y, X).

reaches(X, X).
reaches(X, Z) :- reaches(X, Y), joined(Y, Z).

query(reaches(mill, _)).
