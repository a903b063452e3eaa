# bdc tune. Sourced by test.sh.

tune() { bdc tune --minimize --log log.csv "$@"; }

tune_finds_the_best_block() {
    tune --axis block=16:512:16 --trials 15 -- sh -c 'echo "run 1 of 1: $((($1 - 208) * ($1 - 208))).5 ms"' sh {block} >out
    equal "$(xargs <out)" 'block,result 208,0.5'
    equal "$(lines log.csv)" 16
    bdc report log.csv --minimize result >out
    contains out '15 done'
}

last_number() { bdc tune --minimize --axis x=1 -- printf "$1" | sed -e 1d -e 's/.*,//'; }

tune_reads_the_last_number() {
    equal "$(last_number '3 runs\nloss=-2.5e-3, on x86_64\ninfo: done\n')" -0.0025
    equal "$(last_number 'took \033[32m.5s\033[0m.')" 0.5
    equal "$(last_number '1,2,3')" 3
    equal "$(last_number '%0900d\n%200000s7')" 7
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
    signal=$1 signalled=$2 status=0
    set -- tune --minimize --axis x=1:99:1 --trials 10
    "$BDC" "$@" --log log.csv -- sh -c "$program" sh {x} &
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
tune_resumes_after_ctrl_c() { resumes_after INT 130; }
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
    tune_mends_the_end_of_its_log tune_shows_progress_only_on_a_terminal
