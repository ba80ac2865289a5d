NB. Folders: making, listing and searching them.

NB. fpathcreate y: make the folder y, and those that lead to it; 1 if it is there.
fpathcreate=: 3 : 0
path=. folder_j_ y
for_step. (path = '/') # <\ path do. 1!:5 :: 0: step end.
2 = ftype_z_ path , '.'
)

NB. The path y ready for a name to follow.
folder_j_=: (, '/' #~ (0 < #) *. '/' ~: {:)@,@:>@fboxname
isfolder_j_=: 'd' = (4 { 4&{::)"1
ishidden_j_=: 'h' = (1 { 4&{::)"1

NB. The rows of fdir for the pattern y in the folder x, in order.
folderrows_j_=: /:~@(1!:0)@,

NB. The folder and the pattern that y names. A folder stands for all that it holds, and a name is a
NB. pattern only if no file has it.
pattern_j_=: 3 : 0
if. (0 = # > y) +. 2 = ftype y do. (folder y) ; '*' else. fpathname plainpattern fboxname y end.
)

NB. x dir y: a listing of the folder or pattern y. If x is 1, the paths of its files in boxes;
NB. if 2, the rows of fdir.
dir=: 0&$: : (4 : 0)
'folder pattern'=. pattern_j_ y
if. 0 = # entries=. folder folderrows_j_ pattern do. i. 0 0 return. end.
folders=. isfolder_j_ entries
select. x
case. 1 do. folder&,&.> (-. folders) # {."1 entries
case. 2 do. (-. folders) # entries
case. do. folders \:~ ({."1 entries) (>@[ ,. ]) folders details_j_"0 1 entries
end.
)
details_j_=: 4 : 0
stamp=. timestamp 1 {:: y
size=. _12 {. x {:: (": 2 {:: y) ; '<dir>    '
size , ' ' , (' -' charsub 7 {. stamp) , 9 }. stamp
)

NB. The folder y and those under it, each ready for a name; the hidden ones too if x is 1. y may be
NB. followed by the real paths of the folders above, to which a link is not followed back.
foldertree_j_=: 4 : 0
above=. (}. y) , real=. < 1!:58 :: ] < '.' ,~ top=. 0 {:: y
if. real e. }. y do. 0 $ a: return. end.
found=. , < top
if. # rows=. top folderrows '*' do.
  for_name. {."1 rows #~ (isfolder rows) *. x >: ishidden rows do.
    found=. found , x foldertree (top , (> name) , '/') ; above
  end.
end.
found
)

NB. dirpath y: the folder y and all the folders under it.
dirpath=: 3 : '(}:^:(1 < #)&.> 1 foldertree_j_ , < folder_j_ y) -. < '''''
NB. x dirtree y: path, time and size of each file under the folder y, or under a pattern's folder,
NB. but for hidden ones. With x, only those written since that date.
dirtree=: 0&$: : (4 : 0)
'top pattern'=. pattern_j_ y
found=. 0 3 $ a:
for_folder. 0 foldertree_j_ , < top do.
  if. # entries=. (> folder) folderrows_j_ pattern do.
    entries=. entries #~ (isfolder_j_ entries) +: (ishidden_j_ entries) *. '.' ~: {. pattern
    found=. found , (folder ,&.> {."1 entries) ,. 1 2 {"1 entries
  end.
end.
found #~ (100 #. 6 {. x) <: (100 #. 6&{.)&> 1 {"1 found
)
NB. dirused y: the number of files under the folder y, and their total size.
dirused=: (# , +/)@;@:({:"1)@dirtree_z_
NB. x dirfind y: the paths under the folder y whose names hold the string x, one on each line.
dirfind=: 4 : 0
paths=. {."1 dirtree_z_ y
; ,&LF_z_&.> paths #~ (x 1&e.@E. 1 {:: fpathname_z_)&> paths
)
NB. x dirss y: the files under the folder y that hold the string x, each with a count and with the
NB. text around each place.
dirss=: 4 : 0
report=. ''
for_path. {."1 dirtree_z_ y do.
  if. _1 -: text=. freads_z_ path do. continue. end.
  if. 0 = # places=. x ss_z_ text do. continue. end.
  text=. (20 # ' ') , ((LF_z_ , ' ' , TAB_z_ , ' ') charsub_z_ text) , 50 # ' '
  around=. , LF_z_ ,. text {~ places +/ i. 50
  report=. report , LF_z_ , LF_z_ , (> path) , ' (' , (": # places) , ')' , around
end.
if. # report do. 2 }. report else. 'not found: ' , x end.
)
