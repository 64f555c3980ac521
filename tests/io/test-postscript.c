#include "reading.h"

/* Without the cancellation, this program would run until the time limit. */
static void test_cancelling(void)
{
    static const char endless[] = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n{} loop\n";
    BtProgress progress = {.cancelled = true};
    BtReadOptions options = {.progress = &progress};
    BtInput input = {"a.eps", endless, strlen(endless), &options};
    g_autoptr(GError) error = NULL;
    g_assert_null(bt_read(bt_format_for_reading(&input), &input, &error));
    g_assert_error(error, BT_CURVE_ERROR, BT_CURVE_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/postscript/cancelling", test_cancelling);
    return g_test_run();
}
