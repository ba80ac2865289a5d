NB. Work on whole trees of folders: comparing, rewriting and removing them.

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

NB. x dircompares y: for the two folders y, the files that only the first has, those that only the
NB. second has, and those that differ with a report on each. x is as for dircompare.
dircompares=: 0&$: : treescompared_j_

NB. x dircompare y: a report on how the two folders y differ. x is three flags: to show the lines
NB. that differ, to go into subfolders, and to count a different time as a difference.
dircompare=: 0&$: : treesreported_j_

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

NB. x dirssrplc y: for x of old;new, replace old by new in each file under the folder y; a row for
NB. each file that changed.
dirssrplc=: 4 : 0
paths=. {."1 dirtree_z_ y
paths=. paths #~ 0 < (> {. x)&(#@fss_z_)&> paths
if. # paths do. > (, ': ' , ":@(x&fstringreplace_z_))&.> paths else. '' end.
)

NB. Removes the folder y with all that it holds; gives 0 or 1 for failure, and a message. The system's
NB. own command does it, as that follows no links.
rmdir_j_=: 3 : 0
if. -. isdir_j_ y=. , y do. 1 ; 'not a directory: ' , y return. end.
if. IFWIN_z_ do.
  command=. 'rmdir /s /q ' , dquote_z_ winpathsep_z_ jpath_z_ y
else.
  command=. 'rm -rf -- ''' , '''' ,~ ('''' ; '''\''''') stringreplace_z_ remsep_j_^:_ jpath_z_ y
end.
2!:0 :: 0: command
if. isdir_j_ y do. 1 ; 'cannot remove ' , y else. 0 ; '' end.
)
