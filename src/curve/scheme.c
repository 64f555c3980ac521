#include "curve/scheme.h"

#include <glib/gi18n.h>

static const BtChoice spacings[] = {
    [BT_SPACING_UNIFORM] = {"uniform", N_("Uniform")},
    [BT_SPACING_CENTRIPETAL] = {"centripetal", N_("Centripetal")},
    [BT_SPACING_CHORDAL] = {"chordal", N_("Chordal")},
    [BT_SPACING_X] = {"x", N_("Graph of x")},
};

const BtParam bt_param_spacing = {
    "spacing", N_("Spacing"), 0, G_N_ELEMENTS(spacings) - 1, BT_SPACING_CENTRIPETAL, spacings};

const BtScheme *bt_scheme_find(const char *name)
{
    for (int i = 0; i < bt_scheme_count(); i++)
        if (g_str_equal(bt_scheme_get(i)->name, name))
            return bt_scheme_get(i);
    return NULL;
}

static bool listed(const BtParam *const *list, const BtParam *param)
{
    while (*list && *list != param)
        list++;
    return *list != NULL;
}

bool bt_scheme_uses(const BtScheme *self, const BtParam *param)
{
    return listed(self->params, param);
}

const BtParam *const *bt_params(void)
{
    static const BtParam *all[BT_MAX_PARAMS + 1];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        int count = 0;
        for (int i = 0; i < bt_scheme_count(); i++)
            for (const BtParam *const *param = bt_scheme_get(i)->params; *param; param++)
                if (!listed(all, *param)) {
                    g_assert(count < BT_MAX_PARAMS);
                    all[count++] = *param;
                }
        g_once_init_leave(&ready, 1);
    }
    return all;
}

const BtParam *bt_param_find(const char *key)
{
    const BtParam *const *param = bt_params();
    while (*param && !g_str_equal((*param)->key, key))
        param++;
    return *param;
}

int bt_param_find_choice(const BtParam *self, const char *name)
{
    for (int i = 0; i <= self->max; i++)
        if (g_str_equal(self->choices[i].name, name))
            return i;
    return -1;
}

char *bt_scheme_list_names(void)
{
    GString *list = g_string_new(NULL);
    for (int i = 0; i < bt_scheme_count(); i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "", bt_scheme_get(i)->name);
    return g_string_free(list, FALSE);
}

char *bt_param_list_choices(const BtParam *self)
{
    GString *list = g_string_new(NULL);
    for (int i = 0; i <= self->max; i++)
        g_string_append_printf(list, "%s%s", i ? ", " : "", self->choices[i].name);
    return g_string_free(list, FALSE);
}

BtCurveSettings bt_curve_settings_default(void)
{
    return (BtCurveSettings){.scheme = bt_scheme_default()};
}

void bt_curve_settings_set(BtCurveSettings *self, const BtParam *param, int value)
{
    int i = 0;
    while (i + 1 < BT_MAX_PARAMS && self->values[i].param && self->values[i].param != param)
        i++;
    self->values[i].param = param;
    self->values[i].value = value;
}

bool bt_curve_settings_equal(const BtCurveSettings *a, const BtCurveSettings *b)
{
    for (const BtParam *const *param = bt_params(); *param; param++)
        if (bt_curve_settings_get(a, *param) != bt_curve_settings_get(b, *param))
            return false;
    return a->scheme == b->scheme && a->closed == b->closed;
}
