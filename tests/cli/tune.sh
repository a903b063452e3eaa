# bdc tune. Sourced by test.sh.

tune() { bdc tune --minimize --log log.csv "$@"; }

tune_finds_the_best_block() {
    tune --axis block=16:512:16 --trials 15 -- sh -c 'echo "run 1 of 1: $((($1 - 208) * ($1 - 208))).5 ms"' sh {block} >out
    equal "$(xargs <out)" 'block,result 208,0.5'
    equal "$(lines log.csv)" 16
    bdc report log.csv --minimize result >out
    contains out '15 done'
}

last_number() { bdc tune --minimize --axis x=1 $2 -- printf "$1" | tr -d '"' | sed -e 1d -e 's/^1,//'; }

tune_reads_the_last_number() {
    equal "$(last_number '3 runs\nloss=-2.5e-3, on x86_64\ninfo: done\n')" -0.0025
    equal "$(last_number 'took \033[32m.5s\033[0m.')" 0.5
    equal "$(last_number '1,2,3')" 3
    equal "$(last_number '%0900d\n%200000s7')" 7
}

tune_reads_numbers_as_tools_print_them() {
    equal "$(last_number '1,234,567 cycles')" 1234567
    equal "$(last_number 'total -12,345.5')" -12345.5
    equal "$(last_number '7,100,25')" 25
    equal "$(last_number '0.5,100,200')" 200
    equal "$(last_number 'real 1m2.500s')" 62.5
    equal "$(last_number '1h2m3s')" 3723
    equal "$(last_number 'Wall time: 2min 3s')" 123
    equal "$(last_number '1h 2m')" 3720
    equal "$(last_number 'ran 5 m 12 steps')" 12
    equal "$(last_number '1.234.567 cycles')" 1234567
    equal "$(last_number '1_000_000')" 1000000
    equal "$(last_number 'gain −3.5')" -3.5
    equal "$(last_number '1:02.50elapsed')" 62.5
    equal "$(last_number 'took 12ms')" 12
    equal "$(last_number '0,731' --decimal=,)" 0,731
    equal "$(last_number '1.234,5' --decimal=,)" 1234,5
    equal "$(last_number 'real 1m2,500s' --decimal=,)" 62,5
    last_number '0,731' 2>err
    contains err 'give --decimal ,'
    refuses 'keep to one unit' tune --minimize --axis t=900ms,1.2s -- echo took {t}
    refuses 'binary data' tune --minimize --axis x=1 -- printf '\037\213\010\000 42 \001'
}

tune_reads_several_results() {
    tune --axis x=1:3:1 --read ms=Time: --read 'size=bytes =' -- printf 'Time: 9\nbytes = 1,00{x} in 7 files\nTime:{x}.5 of 8\n' >out
    equal "$(xargs <out)" 'x,ms,size 1,1.5,1001'
    equal "$(bdc tune --maximize b --axis x=1:3:1 --read a=A --read b=B -- echo A -{x} B {x} | xargs)" 'x,b,a 3,3,-3'
    refuses 'no number after "Time:"' tune --minimize --axis x=1 --read ms=Time: -- echo 5
    refuses 'no --read gives sise' tune --minimize sise --axis x=1 --read size=S -- echo S 5
}

# A sleep lasts at least as long as it was asked to, however busy the machine is.
tune_times_the_program() {
    bdc tune --time --axis s=0.01,0.1 --trials 2 --log log.csv -- sh -c 'printf "\000"; sleep {s}'
    equal "$(sed 1q log.csv)" s,time
    all_rows log.csv '$2 >= $1 && $2 < 60'
    bdc tune --time --minimize size --read size=S --axis x=4 -- echo S {x} >out
    contains out '^x,size,time$'
    all_rows out '$2 == 4 && $3 > 0'
}

# The program prints how many times it has been run.
tune_builds_warms_up_and_repeats() {
    set -- --axis x=1:9:1 --warmup 2 --repeat 3 --build 'echo 99; echo build {x} >>calls'
    program='echo run {x} >>calls; grep -c run calls'
    tune "$@" --trials 1 -- sh -c "$program" >out 2>err
    equal "$(cut -d' ' -f1 calls | xargs)" 'build run run run run run'
    equal "$(cut -d' ' -f2 calls | sort -u | grep -c .)" 1
    equal "$(cut -d, -f2 out | xargs)" 'result 4'
    contains err 'mean of 3 runs, whose standard deviation is 1$'
    tune "$@" --trials 2 -- sh -c "$program"
    equal "$(cut -d, -f2 log.csv | xargs)" 'result 3 4 5 8 9 10'
    refuses 'its build failed' tune --minimize --axis x=1 --build 'exit 2' -- echo {x}
}

tune_leaves_out_empty_values() {
    set -- --axis a=,-g --axis b=fast, -- sh -c 'echo "$*" >>seen; echo $#' sh {a} --mode={b} 'x {a}'
    tune "$@"
    equal "$(LC_ALL=C sort seen | tr '\n' '|')" '--mode=fast x |-g --mode=fast x -g|-g x -g|x |'
    equal "$(tune "$@" | xargs)" 'a,b,result (none),(none),1'
    equal "$(lines seen)" 4
}

# The trap is in a child of the program, and is slower than the program's own end.
tune_lets_traps_clean_up() {
    echo 'trap "sleep 0.2; echo >cleaned; exit" TERM; echo >ready; sleep 600 & wait' >inner.sh
    "$BDC" tune --minimize --axis x=1 -- sh -c 'sh inner.sh {x} & wait' &
    await_lines ready 1
    kill $!
    wait $! || true
    rm cleaned
    refuses 'timed out' tune --minimize --axis x=1 --timeout 1 -- sh inner.sh {x}
    [ -f cleaned ]
}

tune_kills_what_will_not_end() {
    refuses 'timed out' tune --minimize --axis x=1 --timeout 0.2 -- sh -c 'trap "" TERM; sleep 60; : >survived {x}'
    [ ! -f survived ]
}

tune_fails_a_program_that_reads_the_terminal() {
    script -qec true /dev/null || skip
    script -qec "'$BDC' tune --minimize --axis x=1 --timeout 60 -- sh -c 'cat /dev/tty; echo {x}'" /dev/null >out || true
    contains out 'stopped for reading the terminal'
}

state_of() { ps -o stat= -p "$1" | cut -c1; }

# The first run waits to be let go, and is suspended for longer than its time-out. Only a shell with job control gives
# the command a process group that can be suspended.
tune_suspends_its_program_and_times_it_again() {
    needs bash ps
    echo 'echo $$ $PPID >>runs; until [ -f go ]; do sleep 0.05; done' >program.sh
    bash -c 'set -m; "$@" >out 2>err & sh -c "while kill -0 $!; do sleep 0.05; done"' bash \
        "$BDC" tune --time --axis x=1 --trials 1 --timeout 1.5 --log log.csv -- sh program.sh {x} &
    await_lines runs 1
    read -r program tuner <runs
    kill -TSTP "$tuner"
    sleep 2
    states=$(state_of "$program")$(state_of "$tuner")
    : >go
    kill -CONT "$tuner"
    await_lines out 2
    equal "$states" TT
    equal "$(lines runs) $(lines log.csv)" '2 2'
    all_rows log.csv '$2 < 1.5'
}

tune_leaves_the_terminal_as_it_was() {
    script -qec true /dev/null || skip
    for ending in 'sleep 60' 'kill -TERM $PPID; sleep 60' 'echo 1'; do
        echo "stty -echo </dev/tty && : >changed; $ending" >program.sh
        script -qec "stty -g >before; '$BDC' tune --minimize --axis x=1 --timeout 0.5 -- sh program.sh {x}; stty -g >after" /dev/null
        rm changed
        cmp before after
    done
}

tune_prints_the_best_ready_to_paste() {
    equal "$(tune --axis flag=--long,--shorter -- sh -c 'echo ${#1}' sh {flag} | sed 1d)" --long,6
    contains log.csv "^\"'--long\",6"
}

tune_keeps_ignored_signals_ignored() {
    for signal in HUP INT TERM QUIT; do
        (trap '' $signal; bdc tune --minimize --axis x=7 -- sh -c "kill -$signal \$PPID \$\$; echo {x}") >out
        contains out 7,7
    done
}

tune_syncs_the_folder_of_a_new_log() {
    strace -o /dev/null true || skip
    mkdir logs
    strace -y -e trace=fsync -o calls "$BDC" tune --minimize --axis x=1 --log logs/log.csv -- echo {x}
    contains calls 'fsync(.*/logs>)'
}

tune_logs_every_kind_of_failure() {
    tune --axis how=crash,status,silent,nan,hang,fine --jobs 6 --timeout 2 -- sh -c '
        case $1 in
        crash) echo 1; kill -KILL $$ ;;
        status) echo 1; exit 3 ;;
        nan) echo 1 nan ;;
        hang) echo 1; sleep 600 & echo $! >child; wait ;;
        fine) echo 2 ;;
        esac' sh {how} >out 2>err
    equal "$(sed 1d log.csv | sort | xargs)" 'crash,failed fine,2 hang,failed nan,failed silent,failed status,failed'
    contains err 'timed out'
    case $(ps -o stat= -p "$(cat child)") in '' | Z*) ;; *) complain 'a grandchild outlived the time-out' ;; esac
}

tune_refuses_what_cannot_work() {
    refuses 'cannot run ./absent' tune --minimize --axis x=0:1 --log log.csv -- ./absent {x}
    equal "$(lines log.csv)" 1
    refuses 'no trial' tune --minimize --axis x=0:1 --trials 2 -- false {x}
    cp "$runs" other.csv
    refuses 'no column' tune --minimize --axis x=0:1 --log other.csv -- echo {x}
    cmp "$runs" other.csv
}

tune_passes_text_as_it_is() {
    text='$(touch x); "a" *  {b}'
    tune --axis "a=$text" --axis b=7 -- sh -c 'printf "%s\n" "$@" >seen; echo 1' sh '<{a}>' '{b}{b}{c}' ''
    printf '%s\n' "<$text>" '77{c}' '' | cmp - seen
    tune --axis "a=$text" --axis b=7 -- false >out # it reads its own log back, and has nothing to run
    cmp out log.csv
}

# No trial can end until three have begun, and none may find more than three at work.
tune_runs_jobs_at_once() {
    mkdir begun ended
    tune --axis x=1:99:1 --trials 9 --jobs 3 --timeout 30 -- sh -c '
        : >begun/$1
        until [ $(ls begun | wc -l) -ge 3 ]; do sleep 0.05; done
        echo $(($(ls begun | wc -l) - $(ls ended | wc -l)))
        : >ended/$1' sh {x}
    equal "$(cut -d, -f1 log.csv | sort -u | grep -c .)" 10
    all_rows log.csv '$2 ~ /^-?[0-9]$/ && $2 <= 3'
}

# The sixth trial hangs until the signal. The resumed run must match one that was never stopped.
resumes_after() {
    program='echo $1 >>calls; [ $(wc -l <calls) -ne 6 ] || exec sleep 20; echo $((($1 - 40) * ($1 - 40)))'
    signal=$1 signalled=$2 launcher=$3 status=0
    set -- tune --minimize --axis x=1:99:1 --trials 10
    $launcher "$BDC" "$@" --log log.csv -- sh -c "$program" sh {x} &
    await_lines calls 6
    refuses 'in use' "$@" --log log.csv -- true
    kill -"$signal" $!
    wait $! || status=$?
    equal $status "$signalled"
    equal "$(lines log.csv)" 6
    bdc "$@" --log log.csv -- sh -c "$program" sh {x}
    equal "$(lines calls)" 11
    bdc "$@" --log whole.csv -- sh -c "$program" sh {x}
    cmp log.csv whole.csv
}
tune_resumes_after_ctrl_c() {
    env --default-signal=INT true || skip # a shell's & ignores Ctrl-C
    resumes_after INT 130 'env --default-signal=INT'
}
tune_resumes_after_kill_9() { resumes_after KILL 137; }

tune_mends_the_end_of_its_log() {
    for ending in '' '\n3' '\n3,' '\n3,fai'; do
        printf "x,result\n1,1\n2,2$ending" >log.csv
        tune --axis x=1:3:1 -- echo {x}
        equal "$(xargs <log.csv)" 'x,result 1,1 2,2 3,3'
    done
}

tune_shows_progress_only_on_a_terminal() {
    tune --axis x=0:1 --trials 3 -- echo {x} 2>err
    equal "$(cat err)" ''
    script -qec true /dev/null || skip
    script -qec "'$BDC' tune --minimize --axis x=0:1 --trials 3 -- sh -c 'sleep 0.2; echo {x}'" /dev/null >out
    contains out '[0-2] of 3 trials'
}

run_tests tune_finds_the_best_block tune_reads_the_last_number tune_logs_every_kind_of_failure tune_refuses_what_cannot_work \
    tune_passes_text_as_it_is tune_runs_jobs_at_once tune_resumes_after_ctrl_c tune_resumes_after_kill_9 \
    tune_mends_the_end_of_its_log tune_shows_progress_only_on_a_terminal tune_reads_numbers_as_tools_print_them \
    tune_reads_several_results tune_times_the_program tune_builds_warms_up_and_repeats tune_leaves_out_empty_values \
    tune_lets_traps_clean_up tune_kills_what_will_not_end tune_fails_a_program_that_reads_the_terminal \
    tune_keeps_ignored_signals_ignored tune_syncs_the_folder_of_a_new_log \
    tune_suspends_its_program_and_times_it_again tune_leaves_the_terminal_as_it_was tune_prints_the_best_ready_to_paste
