#include "io/output.h"

#define DRAIN_SIZE (1 << 16)

BtOutput *bt_output_new_stream(int fd)
{
    BtOutput *self = g_new0(BtOutput, 1);
    self->buffer = g_string_new(NULL);
    self->replacement.fd = -1;
    self->fd = fd;
    return self;
}

BtOutput *bt_output_new_memory(void)
{
    return bt_output_new_stream(-1);
}

static bool succeeded(int fault, GError **error)
{
    if (fault)
        g_set_error_literal(error, BT_IO_ERROR, BT_IO_ERROR_SYSTEM, g_strerror(fault));
    return !fault;
}

BtOutput *bt_output_new_file(const char *path, GError **error)
{
    g_autoptr(BtOutput) self = bt_output_new_memory();
    if (!succeeded(bt_replacement_begin(&self->replacement, path), error))
        return NULL;
    self->fd = self->replacement.fd;
    return g_steal_pointer(&self);
}

static void write_buffer(BtOutput *self)
{
    if (!self->fault)
        self->fault = bt_write_all(self->fd, self->buffer->str, self->buffer->len);
    g_string_truncate(self->buffer, 0);
}

bool bt_output_drain(BtOutput *self)
{
    if (self->fd >= 0 && self->buffer->len >= DRAIN_SIZE)
        write_buffer(self);
    return !self->fault;
}

bool bt_output_commit(BtOutput *self, GError **error)
{
    if (self->fd >= 0)
        write_buffer(self);
    return succeeded(
        self->fault ? self->fault : bt_replacement_finish(&self->replacement, self->buffer), error);
}

void bt_output_free(BtOutput *self)
{
    bt_replacement_clear(&self->replacement);
    g_string_free(self->buffer, TRUE);
    g_free(self);
}
