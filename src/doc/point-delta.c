/* Each number is predicted to differ from its base as it did in the point before. The misses, in
 * units of the last place, are mostly zero. So the stream is pairs of a count of zeros and a miss,
 * both as variable-length integers. */
#include "doc/point-delta.h"

#include <stddef.h>
#include <string.h>

/* A point starts with all its numbers. */
#define N_NUMBERS (offsetof(BtPoint, higher) / sizeof(double))

typedef union {
    double value[N_NUMBERS];
    guint64 bits[N_NUMBERS];
} Numbers;

static Numbers numbers_of(const BtPoint *point)
{
    Numbers numbers;
    memcpy(&numbers, point, sizeof numbers);
    return numbers;
}

static Numbers predict(const BtPoint *points, const BtPoint *base, int index)
{
    Numbers guess = numbers_of(&base[index]);
    if (index == 0)
        return guess;
    Numbers before = numbers_of(&points[index - 1]), base_before = numbers_of(&base[index - 1]);
    for (size_t k = 0; k < N_NUMBERS; k++) {
        double change = before.value[k] - base_before.value[k];
        if (guess.bits[k] == base_before.bits[k])
            guess.bits[k] = before.bits[k];
        else if (change != 0 && isfinite(change))
            guess.value[k] += change;
    }
    return guess;
}

static void put_varint(GByteArray *stream, guint64 value)
{
    guint8 bytes[10];
    guint count = 0;
    for (; value >= 0x80; value >>= 7)
        bytes[count++] = (guint8)(value | 0x80);
    bytes[count++] = (guint8)value;
    g_byte_array_append(stream, bytes, count);
}

static guint64 take_varint(const guint8 **stream)
{
    guint64 value = 0;
    for (int shift = 0;; shift += 7) {
        guint8 byte = *(*stream)++;
        value |= (guint64)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return value;
    }
}

/* Zigzag coding keeps small negative numbers small. */
static guint64 zigzag(guint64 value)
{
    return (value << 1) ^ -(value >> 63);
}

static guint64 unzigzag(guint64 value)
{
    return (value >> 1) ^ -(value & 1);
}

static bool differ_in_numbers_only(const BtPoint *a, const BtPoint *b)
{
    return a->higher == b->higher && a->corner == b->corner && a->arc == b->arc &&
           memcmp(a->pinned, b->pinned, sizeof a->pinned) == 0 &&
           memcmp(a->aimed, b->aimed, sizeof a->aimed) == 0;
}

GBytes *bt_point_delta_new(const BtPoint *points, const BtPoint *base, int count)
{
    g_autoptr(GByteArray) stream = g_byte_array_new();
    guint64 zeros = 0;
    for (int i = 0; i < count; i++) {
        if (!differ_in_numbers_only(&points[i], &base[i]))
            return NULL;
        Numbers guess = predict(points, base, i), truth = numbers_of(&points[i]);
        for (size_t k = 0; k < N_NUMBERS; k++) {
            if (truth.bits[k] == guess.bits[k]) {
                zeros++;
                continue;
            }
            put_varint(stream, zeros);
            put_varint(stream, zigzag(truth.bits[k] - guess.bits[k]));
            zeros = 0;
        }
    }
    put_varint(stream, zeros);
    return g_bytes_new(stream->data, stream->len);
}

BtPoint *bt_point_delta_apply(GBytes *delta, const BtPoint *base, int count)
{
    const guint8 *stream = g_bytes_get_data(delta, NULL);
    BtPoint *points = g_new(BtPoint, count);
    guint64 zeros = take_varint(&stream);
    for (int i = 0; i < count; i++) {
        Numbers numbers = predict(points, base, i);
        size_t k = 0;
        while (zeros < N_NUMBERS - k) {
            k += zeros;
            numbers.bits[k++] += unzigzag(take_varint(&stream));
            zeros = take_varint(&stream);
        }
        zeros -= N_NUMBERS - k;
        points[i] = base[i];
        memcpy(&points[i], &numbers, sizeof numbers);
    }
    return points;
}
