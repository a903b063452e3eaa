// dlib's global_function_search, at its defaults, behind the benchmark's ask-and-tell interface.
#include <dlib/global_optimization.h>

#include "search.h"

void search_with_dlib(trial *t) {
    const problem *p = t->task;
    dlib::matrix<double, 0, 1> lower(p->dim), upper(p->dim);
    for (int j = 0; j < p->dim; j++) lower(j) = problem_bounds(p, j)[0], upper(j) = problem_bounds(p, j)[1];
    dlib::global_function_search search(dlib::function_spec(lower, upper));
    search.set_seed(t->seed);
    while (!trial_over(t)) {
        dlib::function_evaluation_request request = search.get_next_x();
        request.set(-trial_measure(t, &request.x()(0))); // dlib maximises
    }
}
