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

NB. The first of the environment variables y that is set, or else x.
environment_j_=: 4 : 'jpathsep > {. ((2!:5&.> y) -. 0 ; '''') , < x'
home_j_=: 3 : '''.'' environment ''HOME'' ; ''USERPROFILE'''
homed_j_=: (home , }.)^:('~/' -: 2 {. ,&'/')@jpathsep

NB. The folders that hold addons, in the order in which they are searched.
addonfolders_j_=: 3 : 0
listed=. (IFWIN { ':;') cut '' environment < 'MINIJ_ADDONS'
if. 0 = # listed do. listed=. , < '~/.minij/addons' end.
remsep@(((termsep jpathsep STARTED) , ])^:(-.@isroot))@homed&.> listed
)

NB. The folders that ~y stands for: none if it is unknown, and several only for addons.
namedfolders_j_=: 3 : 0
named=. UserFolders , SystemFolders
if. (# named) > at=. ({."1 named) i. < y do. , < homed (at , 1) {:: named return. end.
select. < y
case. '' ; 'home' ; 'user' do. , < home ''
case. 'temp' do. , < '/tmp' environment 'TMPDIR' ; 'TEMP'
case. 'bin' do. , < jpathsep 1!:46 ''
case. 'addons' do. addonfolders ''
case. do. 0 $ a:
end.
)

NB. How many steps of the path y exist under the folder x.
reach_j_=: 4 : '+/ fexist x&,&.> (1 ,~ }. y = ''/'') # <\ y'

NB. The path y in UTF-8, with forward slashes.
pathtext_j_=: 3 : 0
if. (1 < # $ y) +. (0 < # y) > 2 131072 262144 e.~ 3!:0 y do. refuse 'a path is a string' end.
jpathsep utf8 y
)

expanded_j_=: 3 : 0
y=. pathtext y
if. -. '~' -: {. y do. y return. end.
head=. '/' taketo y
rest=. (# head) }. y
up=. ('.' = }. head) i. 0
if. 0 = # folders=. namedfolders (1 + up) }. head do. y return. end.
folders=. fpath@remsep^:up&.> folders
if. (1 < # folders) *. 1 < # rest do. folders=. folders \: reach&rest&> folders end.
(remsep^:(0 < # rest) 0 {:: folders) , rest
)

NB. jpath y: the path y with forward slashes, and with a leading ~, ~home, ~user, ~temp, ~addons or
NB. other named folder spelled out. Each dot after the ~ goes up one folder.
jpath=: expanded_j_

NB. The path y with the longest named folder that it starts with put as ~name.
tofoldername_j_=: 3 : 0
y=. jpathsep_z_ y
best=. y
known=. ({."1 UserFolders_j_ , SystemFolders_j_) , ;: 'addons temp home'
for_name. known do.
  for_folder. termsep_j_&.> namedfolders_j_ > name do.
    if. folder = < (# > folder) {. y , '/' do.
      rest=. (<: # > folder) }. y
      if. (best -: y) +. (# rest) < # '/' dropto_z_ best do. best=. '~' , (> name) , rest end.
    end.
  end.
end.
best
)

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
