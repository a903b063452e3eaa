#!/bin/sh
# The cluster example, on four local ranks.
. tests/script.sh
search=$root/build/mpi-search
# Open MPI needs leave to run as root, and on fewer cores than ranks.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe

prepare() { needs mpicc mpiexec; build mpi; }
found_the_minimum() { awk '$1 == "best" && $2 < 0.01 { found = 1 } END { exit !found }' "$1"; }

three_workers_share_a_search() {
    prepare
    mpiexec -n 4 "$search" checkpoint 50 >out
    equal "$(grep -c '^trial' out)" 50
    for rank in 1 2 3; do contains out "from rank $rank"; done
    found_the_minimum out
}

# Rank 0 is killed outright, with trials in flight. Each rank's shell leaves its process number in a file.
a_killed_search_resumes() {
    prepare
    mpiexec -n 4 sh -c 'echo $$ >rank${PMI_RANK:-$OMPI_COMM_WORLD_RANK}; exec "$0" checkpoint 2000' "$search" >first 2>err &
    await_lines first 10
    kill -KILL "$(cat rank0)"
    wait $! || true
    reported=$(grep -c '^trial' first)
    mpiexec -n 4 "$search" checkpoint $((reported + 40)) >second
    kept=$(sed -n 's/^resumed with \([0-9]*\) trials/\1/p' second)
    [ "$kept" -ge "$reported" ]
    equal $((kept + $(grep -c '^trial' second))) $((reported + 40))
    found_the_minimum second
}

a_damaged_checkpoint_is_left_alone() {
    prepare
    echo 'not a study' >checkpoint
    if mpiexec -n 2 "$search" checkpoint >out 2>&1; then complain 'it ran'; fi
    equal "$(cat checkpoint)" 'not a study'
}

run_tests three_workers_share_a_search a_killed_search_resumes a_damaged_checkpoint_is_left_alone
