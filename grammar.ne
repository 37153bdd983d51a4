# The grammar of probLO. The lexer has dropped spaces and comments, and the input is fed one unit
# at a time: a clause, a method of a table, a row of a node, or a query. Trees hold the positions
# of tokens, not their text; src/syntax/trees.ts describes them. Lists are left-recursive and
# linked, so that a long one costs linear time. What a token is can depend on its whole clause, so
# src/syntax/marking.ts has first marked the variables, and read each compound and guard as one token.

@preprocessor esmodule
@{%
import * as tree from './trees.js';
const lexer = { has: () => true };
%}
@lexer lexer

clause -> method                                   {% id %}
        | "!" method                               {% tree.second %}
        | "!":? %table name "{"                    {% tree.table %}
        | %node subject values:? parents:? family:? "{"  {% tree.node %}
        | ":-" question "."                        {% tree.directive %}
        | "?-" question "."                        {% tree.query %}

# 0.8 :: rain=true^3 :- cloudy=true.
method -> weight:? head body:? "."                 {% tree.method %}
weight -> %number "::"                             {% tree.position %}
head   -> atoms                                    {% id %}
        | "[" atoms "]"                            {% tree.second %}
body   -> ":-" literals                            {% tree.second %}
        | ":-" "[" literals "]"                    {% tree.third %}
        | ":-" "[" "]"                             {% tree.none %}
        | ":-" "[.]"                               {% tree.none %}
atoms  -> copies                                   {% tree.first %}
        | atoms "," copies                         {% tree.next %}
copies -> atom power:?                             {% tree.copies %}
power  -> "^" %number                              {% tree.secondPosition %}
atom   -> subject                                  {% tree.atom %}
        | subject "=" subject                      {% tree.atom %}
name   -> %name                                    {% tree.position %}
        | %number                                  {% tree.position %}

# size([_|T], N) :- size(T, M), N is M + 1.
literals -> literal                                {% tree.first %}
          | literals "," literal                   {% tree.next %}
literal  -> copies                                 {% id %}
          | guard                                  {% id %}
guard    -> %guard                                 {% tree.guard %}
          | %braces                                {% tree.guard %}
subject  -> name                                   {% id %}
          | %variable                              {% tree.position %}
          | %compound                              {% tree.position %}

# node road [dry, wet, icy] | rain, frost {  true, _ : 0, 0.3, 0.7.  }
values  -> "[" names "]"                           {% tree.second %}
parents -> "|" sources                             {% tree.second %}
family  -> %family goal                               {% tree.second %}
sources -> subject                                 {% tree.first %}
         | sources "," subject                     {% tree.next %}
names   -> name                                    {% tree.first %}
         | names "," name                          {% tree.next %}
row     -> numbers "."                             {% tree.rootRow %}
         | names ":" numbers "."                   {% tree.row %}
numbers -> number                                  {% tree.first %}
         | numbers "," number                      {% tree.next %}
number  -> %number                                 {% tree.position %}

# Binding, tightest first:  =  ^  &  ,  |
typed    -> "?-":? question "."                    {% tree.second %}
question -> goal                                   {% id %}
          | goal "|" goal                          {% tree.given %}
goal     -> formulas                               {% tree.and %}
formulas -> formula                                {% tree.first %}
          | formulas "," formula                   {% tree.next %}
formula  -> options                                {% tree.either %}
options  -> option                                 {% tree.first %}
          | options "&" option                     {% tree.next %}
option   -> primary power:?                        {% tree.copies %}
          | guard                                  {% id %}
primary  -> atom                                   {% id %}
          | %path                                  {% tree.path %}
          | "(" question ")"                       {% tree.second %}
          | "[" formulas "]"                       {% tree.brackets %}
          | %name "(" question ")"                 {% tree.call %}
