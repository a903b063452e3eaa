/* The manual: one screen for the whole, and a page for each command. */
#include "options.h"
#include <stdio.h>

static const char overview[] =
    "Chooses the next experiment, by Bayesian optimisation with distance correlation.\n"
    "\n"
    "  bdc next FILE GOAL [--axis AXIS]...    print the next rows to try\n"
    "  bdc report FILE GOAL [--svg PICTURE]   say what the rows have shown\n"
    "  bdc dcor FILE --target COLUMN          rank the columns by their effect on one\n"
    "  bdc tune GOAL --axis AXIS... -- PROGRAM [ARGUMENT]...\n"
    "                                         run a program with each suggestion\n"
    "\n"
    "GOAL is one or more of --maximize COLUMN, --minimize COLUMN and --match COLUMN=VALUE,\n"
    "with any --limit 'impurity<=2'; or else --map COLUMN or --contour COLUMN=LEVEL.\n"
    "AXIS is a range, as in temp=20:80, or a list, as in solvent=water,ethanol.\n"
    "FILE is CSV, with a row for each experiment. An empty result is pending.\n"
    "\n"
    "Examples:\n"
    "  bdc next runs.csv --maximize yield --axis temp=20:80 --axis solvent=water,ethanol\n"
    "  bdc next runs.csv --maximize yield --minimize cost --count 4 >> runs.csv\n"
    "  bdc report runs.csv --maximize yield --svg report.svg\n"
    "  bdc dcor data.csv --target yield\n"
    "  bdc tune --time --repeat 3 --axis level=1:19:1 -- zstd -{level} -c data.bin\n"
    "\n"
    "For the details, run bdc next --help, bdc report --help, bdc dcor --help or bdc tune --help.\n"
    "bdc --version gives the version.\n";

static const struct {
    int commands;
    const char *text;
} sections[] = {
    {NEXT, "Usage: bdc next FILE GOAL [OPTION]...\n"
           "Prints the next rows to try, in FILE's own dialect. FILE is never changed: add the rows\n"
           "with >> FILE, and they come without a header.\n"
           "\n"
           "  --count N          rows to print (1); of 16 or more, at most a quarter go to one spot\n"
           "  --from POOL        choose among the untried rows of this file\n"
           "  --predict          add each row's predicted results and their standard deviations\n"},
    {REPORT, "Usage: bdc report FILE GOAL [OPTION]...\n"
             "Gives the best setting and what may still be gained; for several goals the front, which is\n"
             "the settings that no other beats in them all; or how well a map or a contour is known.\n"
             "It also says which columns matter.\n"
             "\n"
             "  --svg [PICTURE]    draw that, and the model (to standard output, unless named)\n"
             "  --predict          add what the model expects of each pending row\n"},
    {DCOR, "Usage: bdc dcor FILE --target COLUMN [--ignore COLUMN]...\n"
           "Ranks the columns by distance correlation, which sees curves as well as lines.\n"
           "\n"},
    {TUNE, "Usage: bdc tune GOAL --axis AXIS... [OPTION]... -- PROGRAM [ARGUMENT]...\n"
           "Runs PROGRAM, without a shell, with each {name} replaced by that axis's value, and prints\n"
           "the best trial, the front of several goals, or for a map or a contour, every trial. The\n"
           "result is the last number on standard output; 1,234.5, 1m2.5s and 1:02.5 are each one\n"
           "number. A crash, a non-zero exit, a time-out, binary output or reading the terminal is a\n"
           "failed trial. A program may print pass or fail in place of a number; every failed trial is\n"
           "then a fail, so sh -c 'make check && echo pass' will do. Under --limit ok=pass, a trial that\n"
           "prints a fail keeps its other results. To read standard error, where perf and time print,\n"
           "use sh -c 'PROGRAM 2>&1'.\n"
           "\n"
           "  --time             measure the wall time in seconds, and minimise it unless GOAL is given;\n"
           "                     a run that Ctrl-Z suspends is taken again\n"
           "  --read NAME=TEXT   NAME is the number after the last TEXT; give one for each result\n"
           "  --build COMMAND    run this in sh before each trial, untimed, with each {name} pasted in\n"
           "  --warmup N         runs to discard at the start of each trial (0)\n"
           "  --repeat N         runs to measure in each trial (1); each is a row of the log\n"
           "  --trials N         trials in all, those in the log included (40)\n"
           "  --log FILE         record the trials as CSV; the same command resumes from it\n"
           "  --predict          record what the model expected of each trial, too\n"
           "  --jobs N           trials at once (1)\n"
           "  --timeout SECONDS  for each run (none); like Ctrl-C, it sends SIGTERM, and SIGKILL 3 s later\n"},
    {NEXT | REPORT | TUNE, "  --noisy            results are noisy, so a setting may be worth repeating\n"
                           "  --exact            results have no noise, so each is believed\n"},
    {NEXT | REPORT | DCOR | TUNE, "  --decimal MARK     . or , where nothing shows whether 1,234 is a thousand\n"
                                  "  --seed N           another number gives other random choices (0)\n"},
    {NEXT | REPORT | TUNE, "\nGoals:\n"
                           "  --maximize COLUMN, --minimize COLUMN\n"
                           "  --match COLUMN=VALUE     as near to that as can be; give any number of these three\n"
                           "  --map COLUMN             learn the result everywhere\n"
                           "  --contour COLUMN=LEVEL   learn where it is above that level\n"
                           "  A goal may also be a setting, if --axis names it. The model of a result that is pass or\n"
                           "  fail is its chance of passing: try --contour ok=0.9, or --limit ok=pass.\n"},
    {TUNE, "  Without COLUMN, it is \"time\" under --time, or the first --read, or \"result\".\n"},
    {NEXT | REPORT | TUNE,
     "\nLimits, in quotes:\n"
     "  --limit 'impurity<=2'    on a result: the best must keep it, though a trial may not\n"
     "  --cautious               try only what is very likely to keep those, from a safe row on\n"
     "  --limit 'a+b+c=100'      on settings: every trial keeps it; also '2*a<=b' and '1<a+b<4'\n"
     "  --limit '(a>0)+(b>0)<=1' a comparison in brackets is 1 or 0; a word is written (salt=\"none\")\n"
     "  --range yield=0:100      what a result can be; either end may be left out\n"},
    {NEXT | REPORT | TUNE, "\nAxes:\n"
                           "  --axis temp=20:80             any value from 20 to 80\n"
                           "  --axis rate=0.01:10:log       on a logarithmic scale\n"
                           "  --axis dose=0:1000:log+0.01   on the scale of log(dose + 0.01), which reaches 0\n"
                           "  --axis layers=1:8:1           in steps of 1 (and 1:4096:1:log is both)\n"
                           "  --axis size=8,16,64           one of these numbers\n"
                           "  --axis solvent=water,ethanol  one of these words (write \\, for a comma in one)\n"
                           "  --axis temp=30                held there; rows with other values still inform\n"
                           "  --given humidity=30           the same, for what is recorded and not set\n"},
    {TUNE, "  --axis lto=,-flto             an empty value, logged as (none), leaves out an argument\n"
           "                                such as {lto} or --mode={lto}\n"},
    {NEXT | REPORT,
     "  --axis temp                   with its range inferred from the file\n"
     "\nColumns:\n"
     "  With --axis, only those columns are settings. Without it, each column is judged by its\n"
     "  name and cells. A table on standard error says what each was taken for.\n"
     "  --setting AXIS     as --axis, but the other columns are still judged\n"
     "  --result COLUMN    it is measured, and not set; --predict and report then cover it\n"
     "  --ignore COLUMN    leave a column out\n"
     "  --fill COLUMN      its gaps are the cell above, as under a merged cell; or --fill COLUMN=0\n"
     "  --derive 'ratio=water/(cement+slag)'   work a column out, with + - * / ^ and brackets\n"
     "  --lookup code=name                     fill a column in as the rows pair it with a setting\n"
     "  --independent      do not look for what every row has in common: a sum, a ratio, a bound,\n"
     "                     an order, or a column that follows another. Without it, suggestions keep those\n"
     "  After the table come the flags that say all that was guessed, to copy and correct. Where a\n"
     "  guess may spoil the advice, a line that begins \"bdc: warning:\" names the flag that settles it.\n"
     "\nResults:\n"
     "  Empty, NA or \"pending\" is pending, and \"failed\" or \"nan\" is a failure. <1, >99 and\n"
     "  29.9 +/- 2.5 are read as 1, 99 and 29.9, and pass and fail, or yes and no, as 1 and 0.\n"
     "  A row may lack some of its results, but \"failed\" in one of them fails the row.\n"},
    {NEXT | REPORT | DCOR, "\nFiles:\n"
                           "  CSV as any spreadsheet saves it; - is standard input. Titles and totals are skipped.\n"
                           "  A column is given by its name, in any letter case, or by its number from 1.\n"},
    {NEXT | REPORT,
     "  If a file has no header and you name all its columns, the axes come in order, then the result.\n"},
    {NEXT | REPORT | DCOR | TUNE,
     "\nAt most: 128 MiB, 1,100,000 rows, 16,384 columns, 20,000,000 cells, 256 axes, 1,000 words\n"
     "on an axis, 16 results, --count 1000, --jobs 256, and 10,000 for --trials times --repeat.\n"
     "Past 1,000 different rows, the model takes a sample, which in a search has the best 500.\n"
     "Exit status: 0 for success, 1 for an error, 2 for a wrong command line.\n"}};

int print_help(int topic) {
    if (!topic) fputs(overview, stdout);
    for (size_t k = 0; k < sizeof sections / sizeof *sections; k++)
        if (sections[k].commands & topic) fputs(sections[k].text, stdout);
    return fflush(stdout) != 0;
}
