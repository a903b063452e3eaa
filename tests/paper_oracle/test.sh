#!/bin/sh
# BDC_PROCEDURE_PAPER against the two lessons that spell out the paper's algorithms.
. tests/script.sh
build build/tests-paper_oracle/algorithm1 build/tests-paper_oracle/algorithm2 || exit 1
status=0
build/tests-paper_oracle/algorithm1 || status=1
build/tests-paper_oracle/algorithm2 || status=1
exit $status
