NB. Regular expressions. A pattern x is a string or a handle from rxcomp; pattern;groups keeps only
NB. those groups, of which 0 is the whole match. A match is a table: start and length for each
NB. group.

NB. RX_OPTIONS_UTF8_jregex_: 1 if patterns and texts are UTF-8, and 0 if they are single bytes.
RX_OPTIONS_UTF8_jregex_=: 1
NB. RX_OPTIONS_MULTILINE_jregex_: 1 if ^ and $ match at each line, and 0 if only at the two ends.
RX_OPTIONS_MULTILINE_jregex_=: 1
withoptions_j_=: 3 : '({. boxopen y) , < RX_OPTIONS_UTF8_jregex_ , RX_OPTIONS_MULTILINE_jregex_'

NB. The verb that matches with the foreign u and keeps the groups asked for.
matching_j_=: 1 : 0
(withoptions_j_@[ u ])`((1 {:: [) groupskept_j_ withoptions_j_@[ u ])@.((0 < L.@[) *. 1 < #@[)
)
groupskept_j_=: {"_ 2`]@.(0 = #@])

NB. rxutf8 y: take texts as UTF-8 if y is 1, or as single bytes if it is 0; the old setting.
rxutf8=: 3 : '(RX_OPTIONS_UTF8_jregex_=: {. y) ] RX_OPTIONS_UTF8_jregex_'
NB. rxcomp y: a handle for the pattern y, compiled once.
rxcomp=: 16!:0@withoptions_j_
NB. rxerror '': what was wrong with the last pattern or match that failed.
rxerror=: 16!:6
NB. rxfree y: release the handles y.
rxfree=: EMPTY [ 16!:3"0
NB. rxhandles '': the handles in use.
rxhandles=: 16!:4
NB. rxinfo y: the numbers of groups of the handles y, with the whole match as one, and their patterns.
rxinfo=: (<@:>@:({."1) , {:"1)@:(16!:5"0)
NB. x rxmatch y: the first match of x in y, or the one row _1 0.
rxmatch=: 16!:1 matching_j_
NB. x rxmatches y: all the matches of x in y.
rxmatches=: 16!:2 matching_j_

NB. Start and length of the first group of each match in y.
spans_j_=: [: ,:^:(1 = #@$) {."2

NB. x rxfrom y: the pieces of y at the starts and lengths x, in boxes.
rxfrom=: ,."1@:(0&>.)@[ <;.0 ,@]
NB. x rxall y: each piece of y that matches x, in boxes.
rxall=: spans_j_@:rxmatches_z_ rxfrom_z_ ]
NB. x rxfirst y: the first piece of y that matches x.
rxfirst=: [: > {.@spans_j_@:rxmatch_z_ rxfrom_z_ ]
NB. x rxindex y: where x first matches in y, or the length of y.
rxindex=: #@] [^:(0 > ]) {.@,@:rxmatch_z_
NB. x rxin y: 1 if x matches somewhere in y.
rxin=: 0 <: {.@,@:rxmatch_z_
NB. x rxeq y: 1 if the first match of x is the whole of y.
rxeq=: (0 , #@]) -: 2 {. ,@:rxmatch_z_
NB. x rxE y: 1 at each place in y where a match of x starts.
rxE=: i.@#@] e. {."1@spans_j_@:rxmatches_z_

NB. The text y cut at the matches x: a piece between matches, a match, and so on to a last piece
NB. between.
alternating_j_=: 4 : 0
found=. (#~ 0 <: {."1) spans x
(2 ({. , -~/)\ 0 , (, +/\"1 found) , # y) rxfrom y
)
NB. x rxcut y: y cut at the matches x, in boxes that are by turns between matches and matched.
rxcut=: }:^:((1 < #) *. a: = {:)@alternating_j_
NB. x m rxmerge y: y with the boxed strings x in place of the matches m.
rxmerge=: 1 : '[ merged_j_ m alternating_j_ ]'
merged_j_=: 4 : 0
count=. <. -: # y
; (count $ boxopen x) (1 + 2 * i. count)} y
)
NB. x rxrplc y: for x of pattern;new, y with new in place of each match.
rxrplc=: {:@[ merged_j_ ((0 {:: [) rxmatches_z_ ]) alternating_j_ ]
NB. x u rxapply y: y with u applied to each piece that matches x.
rxapply=: 1 : '[: (u&.>@(#~ 2 | i.@#) merged_j_ ]) rxmatches_z_ alternating_j_ ]'
