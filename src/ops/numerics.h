/* GSL, as this library uses it. */
#pragma once

/* Makes GSL give its failures as status codes, where by default it would abort the process. Call it
 * before any GSL routine that can fail. */
void bt_gsl_init(void);
