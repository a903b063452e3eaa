#include "prediction.h"
#include "front.h"
#include "number.h"
#include <math.h>

static const char *prediction_name(const experiment *e, int k, int is_deviation) {
    return formatted(TABLE_PREDICTED "%s%s", experiment_result_name(e, k), is_deviation ? "_sd" : "");
}

void add_prediction_columns(const experiment *e) {
    for (int k = 0; k < e->result_count && e->sheet->table.has_header; k++) {
        for (int is_deviation = 0; is_deviation < 2 && !is_setting(e->results + k); is_deviation++) {
            const char *name = prediction_name(e, k, is_deviation);
            if (table_find(&e->sheet->table, name) < 0) sheet_add_column(e->sheet, name);
        }
    }
}

double round_prediction(double mean, double deviation) {
    const double digits = floor(log10(fabs(mean))) - floor(log10(deviation)) + 2;
    return number_round(mean, (int)fmax(3, fmin(digits, 12)));
}

int add_predictions(const search *s, const double *x, const char **cells) {
    const experiment *e = s->experiment;
    const table *t = &e->sheet->table;
    double means[MAX_RESULTS], deviations[MAX_RESULTS];
    int width = t->columns;
    search_predict(s, x, means, deviations);
    for (int k = 0; k < e->result_count; k++) {
        for (int is_deviation = 0; is_deviation < 2 && !isnan(means[k]); is_deviation++) {
            const char *name = prediction_name(e, k, is_deviation);
            const double value =
                is_deviation ? number_round(deviations[k], 2) : round_prediction(means[k], deviations[k]);
            const int column = table_find(t, name);
            if (column >= 0)
                cells[column] = sheet_numeral(e->sheet, column, value);
            else
                cells[width++] = formatted("%s=%s", name, number_write(value, t->dialect.decimal).text);
        }
    }
    return width;
}
