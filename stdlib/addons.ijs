NB. Helpers of load, which run when it is first called: what the name of a script stands for, be it
NB. an addon, a file, or a library that is built in.

'folders' needs_j_ ''

NB. The libraries that wait to be required, and the names that J has had for what is always here.
LIBRARIES_j_=: ' congruence csv dsv json misc numeric pjson polynomial printf recurrence stats trig validate '
STANDARD_j_=: ' stdlib colib coutil compare convert dates dir dll files libpath regex strings sysenv task text '
PICTURES_j_=: ' plot viewmat '

NB. The short names of libraries that J 9 knows only by their paths.
SHORTNAMES_j_=: <;._1@(' '&,);._2 ] 0 : 0
dsv ~addons/tables/dsv/dsv.ijs
json ~addons/convert/json/json.ijs
pjson ~addons/convert/pjson/pjson.ijs
printf ~addons/format/printf/printf.ijs
)

NB. The scripts of addons for which a built-in script stands in.
STANDINS_j_=: <;._1@(' '&,);._2 ] 0 : 0
convert/json/json json
convert/pjson/pjson pjson
format/printf/printf printf
general/misc/misc misc
general/misc/numeric numeric
general/misc/prompt misc
general/misc/trig trig
general/misc/validate validate
graphics/plot/plot plot
graphics/viewmat/viewmat viewmat
math/misc/trig trig
stats/base/base stats
stats/base/combinatorial stats
stats/base/distribution stats
stats/base/multivariate stats
stats/base/random stats
stats/base/univariate stats
tables/csv/csv csv
tables/dsv/dsv dsv
)

among_j_=: 4 : '(0 < # x) *. 1 e. ('' '' , x , '' '') E. y'

NB. What the table x of two columns has for y, or nothing.
listed_j_=: 4 : '(({."1 x) i. < , y) {:: (1 {"1 x) , a:'

NB. The path that the name y is short for: 'csv' and 'tables/csv' are '~addons/tables/csv/csv.ijs'.
scriptpath_j_=: 3 : 0
if. # path=. (Public , SHORTNAMES) listed y do. path return. end.
last=. spath y
if. (y -: last) +. (0 = # last) +. ('.' e. last) +. (({. y) e. '~.') +. isroot y do. y return. end.
'~addons/' , y , ((1 = +/ y = '/') # '/' , last) , '.ijs'
)

inaddons_j_=: '~addons/' -: 8&{.

NB. The built-in script that stands for the name x, whose path is y, or nothing. J has moved its own
NB. scripts about over the years, so those are known by the last step of their paths.
builtin_j_=: 4 : 0
if. inaddons y do.
  if. # name=. STANDINS listed '.ijs' taketo 8 }. y do. name return. end.
end.
if. -. (x (-: > '.' e. ]) spath x) +. (1 e. '/system/' E. '/' , x) +. '~system/' -: 8 {. y do.
  '' return.
end.
name=. '.ijs' taketo spath x
if. name among ' statfns statdist random ' do. name=. 'stats' end.
if. name -: 'prompt' do. name=. 'misc' end.
name #~ name among STANDARD , PICTURES , LIBRARIES
)

NB. For the script named y, its full path and 0, or the name of a built-in script and 1.
resolved_j_=: 3 : 0
y=. , pathtext y
if. (y among STANDARD) +. (< y) e. Ignore do. y ; 1 return. end.
path=. scriptpath y
NB. A file that happens to be called stats does not hide the library.
if. (path -: y) <: +./ './' e. y do.
  if. isfile file=. fullname path do. file ; 0 return. end.
end.
if. # name=. y builtin path=. tofoldername path do. name ; 1 return. end.
if. isfile file=. fullname y do. file ; 0 return. end.
NB. Release 0.1 took the last step of any addon's path for a built-in library.
if. (inaddons path) *. (name=. '.ijs' taketo spath y) among STANDARD , PICTURES , LIBRARIES do. name ; 1 return. end.
('file name error: ' , y notfound path) 13!:8 ] 25
)

NB. Where the script named x, whose path is y, was looked for, and how to get it.
notfound_j_=: 4 : 0
if. inaddons y do.
  folders=. namedfolders 'addons'
  steps=. '/' cut 8 }. y
  addon=. '/' joinstring 2 {. steps
  looked=. 'there is no ' , (8 }. y) , ' in ' , ' or ' joinstring folders
  if. (3 > # steps) +. isdir '~addons/' , addon do. looked return. end.
  clone=. 'git clone https://github.com/jsoftware/' , ('/_' charsub addon) , ' '
  clone=. clone , dquote^:(' '&e.) (0 {:: folders) , '/' , addon
  looked , '. Set MINIJ_ADDONS to a folder that has the addon ' , addon , ', or if it is Jsoftware''s: ' , clone
elseif. '~system/' -: 8 {. y do.
  x , ' is a script of J''s own system that is not offered, and there is no ' , fullname y
elseif. isdir y do.
  (fullname y) , ' is a folder, not a script'
elseif. +./ './' e. y do.
  'there is no script ' , fullname y
else.
  'there is no script ' , (fullname y) , ', and the built-in libraries are ' , ', ' joinstring cut LIBRARIES
end.
)

NB. The full paths of the scripts y, whether they exist or not.
scriptpaths_j_=: 3 : 0
wanted=. (jpathsep&.> cutnames^:(0 = L.) y) -. Ignore
fullname@scriptpath&.> , wanted
)

NB. Adds short names. Each line of y has a name and its script.
madepublic_j_=: 3 : 0
added=. (' '&taketo ; extsrc@dlb@(' '&dropto))&> a: -.~ dltb&.> cutLF detab y
if. # added do. Public=: /:~ (#~ ~:@:({."1)) added , Public end.
EMPTY
)

NB. Whether the blanks in y are part of one path: to a file, or into a folder of addons.
isonepath_j_=: isfile +. isroot *. (inaddons > ' '&e.)@tofoldername

NB. The scripts named in y, boxed. Blanks part the names in a line, unless it is one path.
scriptnames_j_=: 3 : 0
if. L. y do. a: -.~ , y return. end.
; (cutnames`(,@<)@.isonepath)&.> cutLF , pathtext y
)

NB. Those of the scripts y that have not been loaded. As in J, this is settled before any of them runs.
unloaded_j_=: (#~ (-.@(3 : '({. resolved y) e. Loaded') :: 1:)&>)@scriptnames

NB. Finds the script y, and loads it if it is a library. Gives a list of the one file still to be
NB. run, or of none.
located_j_=: 3 : 0
'name library'=. resolved y
if. library *. name among LIBRARIES do. loaded (< name) [ runlibrary name end.
if. Displayload > library do. echo name end.
(-. library) # < name
)

NB. The file y, as the foreigns take it. For a script of J's that is built in here, no file.
scriptfile_j_=: located@:>`fboxname@.(fexist +. '~' ~: {.@:>)
