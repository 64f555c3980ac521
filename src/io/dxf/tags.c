#include "io/dxf/tags.h"

#include "io/output.h"

void bt_dxf_tag(BtDxf *self, int code, const char *value)
{
    g_string_append_printf(self->text, "%3d\n%s\n", code, value);
}

void bt_dxf_number(BtDxf *self, int code, double value)
{
    g_string_append_printf(self->text, "%3d\n", code);
    bt_append_fixed(self->text, value, 10);
    g_string_append_c(self->text, '\n');
}

void bt_dxf_handle(BtDxf *self, int code, unsigned value)
{
    g_string_append_printf(self->text, "%3d\n%X\n", code, value);
}

void bt_dxf_place(BtDxf *self, int code, BtVec p, bool with_z)
{
    bt_dxf_number(self, code, p.x);
    bt_dxf_number(self, code + 10, p.y);
    if (with_z)
        bt_dxf_number(self, code + 20, 0);
}

void bt_dxf_record(BtDxf *self, const char *type, unsigned own, unsigned owner,
                   const char *subclass)
{
    bt_dxf_tag(self, 0, type);
    /* In a dimension style, code 5 means something else. */
    bt_dxf_handle(self, g_str_equal(type, "DIMSTYLE") ? 105 : 5, own ? own : self->next_handle++);
    bt_dxf_handle(self, 330, owner);
    if (subclass)
        bt_dxf_tag(self, 100, subclass);
}

void bt_dxf_begin_section(BtDxf *self, const char *name)
{
    bt_dxf_tag(self, 0, "SECTION");
    bt_dxf_tag(self, 2, name);
}
