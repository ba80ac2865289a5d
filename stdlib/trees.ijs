NB. Helpers for whole trees of folders, which run when first needed: comparing, rewriting, removing.

NB. The files in the folder y, and under it if x is 1: a row of relative path and time for each.
holdings_j_=: 4 : 0
found=. (# y)&}.&.>@{. , 1&{
rows=. (0 2 $ a:) , found"1^:(0 < #) dirtree y
if. x do. rows else. rows #~ -. '/'&e.&> {."1 rows end.
)

NB. The two folders that y names, ready for a name to follow.
twofolders_j_=: [: termsep@jpath&.> 2 {. cutnames^:(0 = L.)

stamped_j_=: 3 : 0
stamp=. timestamp fstamp y
y , '  ' , (' ' 0}^:('0' = {. stamp) (7 {. stamp) , 9 }. stamp) , '  ' , ": fsize y
)
differences_j_=: 4 : 'LF joinstring ''comparing:'' ; (stamped x) ; (stamped y) ; x fcompare y'

treescompared_j_=: 4 : 0
'deep timed'=. }. 3 {. x
'first second'=. twofolders y
'left right'=. deep holdings&.> first ; second
'ours theirs'=. {."1&.> left ,&< right
shared=. ours #~ ours e. theirs
retimed=. timed *. -. (left {~ ours i. shared) e. right
changed=. shared #~ retimed +. (first&, -.@-:&fread second&,)&> shared
(ours -. theirs) ; (theirs -. ours) ; < changed ,&< (first&, differences second&,)&.> changed
)

treesreported_j_=: 4 : 0
'first second'=. twofolders y
'ours theirs both'=. x treescompared y
lists=. ours ; theirs ; {. both
if. 0 = # ; lists do. 'no difference' return. end.
if. (# ours) *. 0 = # (1 { 2 {. x) holdings second do. 'second directory is empty' return. end.
if. (# theirs) *. 0 = # (1 { 2 {. x) holdings first do. 'first directory is empty' return. end.
titles=. ('not in  ' , second) ; ('not in  ' , first) ; 'not same in both'
parts=. (0 < #&> lists) # titles (, ':' , LF , }:@,@(,.&LF)@list)&.> lists
LF2 joinstring ('comparing  ' , first , '  and  ' , second) ; parts , ({. x) # 1 {:: both
)

treerewritten_j_=: 4 : 0
paths=. {."1 dirtree y
paths=. paths #~ 0 < (> {. x)&(#@fss)&> paths
if. # paths do. > (, ': ' , ":@(x&fstringreplace))&.> paths else. '' end.
)

NB. Removes the folder y with all that it holds; gives 0 or 1 for failure, and a message. The system's
NB. own command does it, as that follows no links.
treeremoved_j_=: 3 : 0
if. -. isdir y=. , y do. 1 ; 'not a directory: ' , y return. end.
if. IFWIN do.
  command=. 'rmdir /s /q ' , dquote winpathsep jpath y
else.
  command=. 'rm -rf -- ''' , '''' ,~ ('''' ; '''\''''') stringreplace remsep^:_ jpath y
end.
2!:0 :: 0: command
if. isdir y do. 1 ; 'cannot remove ' , y else. 0 ; '' end.
)
