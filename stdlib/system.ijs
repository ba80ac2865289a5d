NB. The process and its surroundings: standard streams, arguments, timing and the platform.

NB. ARGV: the command line, one word in each box.
ARGV=: 0 $ a:
NB. UNAME: the operating system: 'Linux', 'Darwin', 'Win' or 'Unknown'.
UNAME=: (5 7 6 2 i. 9!:12 '') {:: 'Linux' ; 'Darwin' ; 'Win' ; 'Win' ; 'Unknown'
NB. IFWIN: 1 on Windows.
IFWIN=: UNAME -: 'Win'
NB. IFUNIX: 1 on Linux, macOS and their kin.
IFUNIX=: -. IFWIN
NB. IF64: 1, as integers have 64 bits.
IF64=: 1
NB. SZI: the bytes in an integer.
SZI=: 8
NB. IFQT: 0, as this is not the Qt front end.
IFQT=: 0
NB. IFJHS: 0, as this is not the browser front end.
IFJHS=: 0
NB. IFIOS: 0, as this is not the iOS front end.
IFIOS=: 0
NB. IFJA: 0, as this is not the Android front end.
IFJA=: 0
NB. IFCONSOLE: 1, as this is a console.
IFCONSOLE=: 1
NB. IFJNET: 0, as this is not the .NET front end.
IFJNET=: 0
NB. IFRASPI: 0, as there is no special build for the Raspberry Pi.
IFRASPI=: 0
NB. IFWINCE: 0, as this is not Windows CE.
IFWINCE=: 0
NB. IFWINE: 0, as there is no special build for Wine.
IFWINE=: 0
NB. IFWOW64: 0, as this is not a 32-bit program on 64-bit Windows.
IFWOW64=: 0
NB. IFWA64: 0, as there is no special build for Windows on ARM.
IFWA64=: 0
NB. FHS: 0, as this is not a J installed among the system's own folders.
FHS=: 0
NB. Debug: 0, a flag that some scripts read. The debugger does not need it.
Debug=: 0
NB. IFBE: 0, as numbers turn into bytes with the lowest first.
IFBE=: 0
NB. IFDEF y: whether the name made of DEF and y has a value in locale z.
IFDEF=: 0 <: 4!:0@<@('DEF' , ,&'_z_')
NB. JVERSION: the interpreter's name and version.
JVERSION=: 'Engine: ' , 9!:14 ''
NB. JLIB: the version of J's standard library that this one follows.
JLIB=: '9.7.17'
NB. BINPATH: the folder that holds the interpreter.
BINPATH=: 1!:46 :: (''"_) ''

NB. JB01: what 3!:0 gives for Booleans.
JB01=: 1
NB. JCHAR: what 3!:0 gives for bytes.
JCHAR=: 2
NB. JINT: what 3!:0 gives for integers.
JINT=: 4
NB. JPTR: what 3!:0 gives for addresses, which are integers.
JPTR=: 4
NB. JFL: what 3!:0 gives for floats.
JFL=: 8
NB. JCMPX: what 3!:0 gives for complex numbers.
JCMPX=: 16
NB. JBOXED: what 3!:0 gives for boxes.
JBOXED=: 32
NB. JSB: what 3!:0 gives for symbols.
JSB=: 65536
NB. JCHAR2: what 3!:0 gives for two-byte characters.
JCHAR2=: 131072
NB. JCHAR4: what 3!:0 gives for four-byte characters.
JCHAR4=: 262144
NB. JTYPES: the types JB01, JCHAR, JINT, a pointer, JFL, JCMPX, JBOXED, JSB, JCHAR2 and JCHAR4.
JTYPES=: 1 2 4 4 8 16 32 65536 131072 262144
NB. JSIZES: the bytes in an atom of each of JTYPES.
JSIZES=: 1 1 8 8 8 16 8 8 2 4

NB. echo y: print y.
echo=: EMPTY [ 1!:2&2
NB. smoutput y: print y.
smoutput=: EMPTY [ 1!:2&2
NB. tmoutput y: print y.
tmoutput=: EMPTY [ 1!:2&2
NB. sminfo y: print the message y; of a title and a message, only the message.
sminfo=: EMPTY [ 1!:2&2@>@{:@boxopen_z_
NB. stdout y: write the text y to standard output, adding no line end.
stdout=: 1!:2&4 :. (1!:1@3:)
NB. stderr y: write the text y to standard error, adding no line end.
stderr=: 1!:2&5
NB. stdin y: all that is left of standard input; u&.stdin '' is a filter.
stdin=: 1!:1@3: :. (1!:2&4)
NB. exit y: end the process with the status y.
exit=: 2!:55@{.@(,&0)
NB. getenv y: the environment variable named y, or 0 if there is none.
getenv=: 2!:5
NB. shell y: run the command y in the system's shell, and give what it printed.
shell=: 2!:0
NB. spawn y: as shell; J's scripts call it as spawn_jtask_.
spawn=: 2!:0
NB. Starts the command y, and does not wait for it.
fork_jtask_=: (0 $ 0) [ 2!:1@((IFWIN {:: '(' ; 'start /b ') , ] , IFWIN {:: (LF , ') &') ; ''"_)
hostcmd_j_=: 2!:0
unixshellx_j_=: 2!:0
NB. The release as a number, and then the fields of 9!:14.
revinfo_j_=: ((100 #. 4 {. 0 ". 'j . ' charsub_z_ >@{.) ; ])@('/' cut_z_ 9!:14)
NB. isatty y: whether standard input (0), output (1) or error (2) is a terminal.
isatty=: 3 : 'if. y = 1 do. 0 < # 11!:2 $ 0 else. 1:@(2!:0) :: 0: ''test -t '' , ": y end.'"0
NB. wcsize '': the columns and rows of the terminal, or 79 24 if there is none.
wcsize=: 3 : '2 {. (11!:2 $ 0) , Cwh_j_'
Cwh_j_=: 79 24

NB. x getargs y: three boxes, for the words x (ARGV unless given): those that are not options; a row
NB. of letter and value for each option such as -n5; and standard input, unless it is a terminal.
getargs=: 3 : 0
ARGV_z_ getargs_z_ y
:
words=. ,&.> , x
options=. '-' = {.&> words
pairs=. ((1 {. }.) ; 2&}.)&> options # words
((-. options) # words) ; ((0 $ a:)"_^:(0 = #) pairs) ; 1!:1@3:^:(-. isatty_z_ 0) ''
)

NB. usleep y: wait y microseconds.
usleep=: 0 [ 6!:3@(%&1e6)

Boxes_j_=: (a. {~ 16 + i. 11) ,: '+++++++++|-'
NB. Draws boxes with lines if y is 0, and with ASCII if it is 1. J's scripts call it by this name.
boxdraw_j_=: 9!:7@({&Boxes_j_)

NB. x timex y: the seconds that the sentence y takes, averaged over x runs if given.
timex=: 6!:2
NB. x timespacex y: the seconds and the bytes that the sentence y takes.
timespacex=: 6!:2 , 7!:2@]

NB. x cd y: call into C. This is not offered, and the error says so.
cd=: 15!:0
