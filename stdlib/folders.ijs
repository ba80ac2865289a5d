NB. Helpers of jpath, which run when it is first called: the folders that ~name stands for.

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

NB. The path y with the longest named folder that it starts with put as ~name.
contracted_j_=: 3 : 0
y=. jpathsep y
best=. y
known=. ({."1 UserFolders , SystemFolders) , ;: 'addons temp home'
for_name. known do.
  for_folder. termsep&.> namedfolders > name do.
    if. folder = < (# > folder) {. y , '/' do.
      rest=. (<: # > folder) }. y
      if. (best -: y) +. (# rest) < # '/' dropto best do. best=. '~' , (> name) , rest end.
    end.
  end.
end.
best
)
