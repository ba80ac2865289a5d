NB. Named folders, such as ~temp and ~addons, and the verbs on paths that scripts call in locale j.
NB.
NB. A script that has j on its path runs J's names of locale j in its own locale, so they reach other
NB. names through locatives, as public names do.

NB. Rows of name and folder, to which a script may add. ~home, ~user, ~temp, ~bin and ~addons depend
NB. on the surroundings, and are worked out at each use unless they are given a row.
SystemFolders_j_=: _2 ]\ 'config' ; '~/.minij/config' ; 'install' ; '~/.minij' ; 'system' ; '~/.minij/system'
UserFolders_j_=: 0 2 $ a:

NB. A relative folder in MINIJ_ADDONS must not move when a script changes the current folder.
STARTED_j_=: 1!:43 :: ('.'"_) ''

NB. jpath y: the path y with forward slashes, and with a leading ~, ~home, ~user, ~temp, ~addons or
NB. other named folder spelled out. Each dot after the ~ goes up one folder.
jpath=: expanded_j_@('folders'&needs_j_)
tofoldername_j_=: contracted_j_@('folders'&needs_j_)

PATHJSEP_j_=: '/'
ScriptExt_j_=: '.ijs'
ProjExt_j_=: '.jproj'

termsep_j_=: , '/' #~ (0 < #) *. '/' ~: {:
remsep_j_=: }.~ [: - '/' = {:
getpath_j_=: #~ [: +./\. =&'/'
spath_j_=: #~ [: *./\. ~:&'/'
fpath_j_=: }:@getpath_j_
isroot_j_=: ('/' = {.) +. IFWIN *. ':' = {:@(2&{.)
isURL_j_=: 1 e. '://'&E.@,
fullname_j_=: jcwdpath_z_^:(-.@isroot_j_)@jpath_z_
filecase_j_=: tolower_z_^:(UNAME -.@-: 'Linux')
extnone_j_=: {.~ i:&'.'
extsrc_j_=: , '.ijs' #~ (0 < #) > '.' e. spath_j_
extproj_j_=: , '.jproj' #~ (0 < #) > '.' e. spath_j_

exist_j_=: fexist_z_
isfile_j_=: 1 = ftype_z_
isdir_j_=: 2 = ftype_z_
mkdir_j_=: fpathcreate_z_ :: 0:
subdirtree_j_=: }.@dirpath_z_
seldir_j_=: #~ 'd' = (4 { 4&{::)"1
rmdir_j_=: treeremoved_j_@('trees'&needs_j_)

NB. x dircompares y: for the two folders y, the files that only the first has, those that only the
NB. second has, and those that differ with a report on each. x is as for dircompare.
dircompares=: 0&$: : (treescompared_j_ 'trees'&needs_j_)
NB. x dircompare y: a report on how the two folders y differ. x is three flags: to show the lines
NB. that differ, to go into subfolders, and to count a different time as a difference.
dircompare=: 0&$: : (treesreported_j_ 'trees'&needs_j_)
NB. x dirssrplc y: for x of old;new, replace old by new in each file under the folder y; a row for
NB. each file that changed.
dirssrplc=: [ treerewritten_j_ 'trees' needs_j_ ]
