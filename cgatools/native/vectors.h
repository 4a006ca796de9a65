/* The vector loops, each in a portable, an AVX2 and an AVX-512 form with equal results.
 * `level` picks the form at run time, so one build runs on any processor. */
#ifndef CGATOOLS_VECTORS_H
#define CGATOOLS_VECTORS_H

#include "bits.h"

enum { PORTABLE, AVX2, AVX512 };

#define ALWAYS static inline __attribute__((always_inline))

/* from[v]-- and to[v]++ for each v in the bit row. */
ALWAYS void transfer_portable(int16_t *from, int16_t *to, const uint64_t *row, int words) {
    for (int w = 0; w < words; w++)
        for (uint64_t rest = row[w]; rest; rest &= rest - 1) {
            from[64 * w + lowest_bit(rest)]--;
            to[64 * w + lowest_bit(rest)]++;
        }
}

/* values[v] += amount for each v in the bit row. */
ALWAYS void add_where_portable(int32_t *values, const uint64_t *row, int words, int32_t amount) {
    for (int w = 0; w < words; w++)
        for (uint64_t rest = row[w]; rest; rest &= rest - 1)
            values[64 * w + lowest_bit(rest)] += amount;
}

/* Adds `first` to the values in one bit row and `second` to those in another. Then lists the places
 * of the largest of all 64 * words values, and returns how many there are. The vector forms note
 * each word's largest values in `tops`, 16 for a word, so that they pass over the values once. */
ALWAYS int add_and_list_largest_portable(int32_t *values, const uint64_t *one, int32_t first,
                                         const uint64_t *other, int32_t second, int words,
                                         int32_t *tops, int32_t *out) {
    int32_t top = INT32_MIN;
    int found = 0;
    add_where_portable(values, one, words, first);
    add_where_portable(values, other, words, second);
    for (int v = 0; v < 64 * words; v++) top = values[v] > top ? values[v] : top;
    for (int v = 0; v < 64 * words; v++)
        if (values[v] == top) out[found++] = v;
    return found;
}

/* The table has `count` rows of 32 * blocks values. Returns the least of value - base[row], and
 * marks its places in `ties`, a mask for each block. */
ALWAYS int least_portable(const int16_t *table, const int16_t *base, int count, int blocks,
                          uint32_t *ties) {
    int16_t low = INT16_MAX;
    for (int r = 0; r < count; r++)
        for (int c = 0; c < 32 * blocks; c++) {
            int16_t value = table[32 * blocks * r + c] - base[r];
            low = value < low ? value : low;
        }
    for (int r = 0; r < count; r++)
        for (int b = blocks * r; b < blocks * (r + 1); b++) {
            ties[b] = 0;
            for (int c = 0; c < 32; c++)
                ties[b] |= (uint32_t)(table[32 * b + c] - base[r] == low) << c;
        }
    return low;
}

/* out[i] = a . x - b . y, where a and b are `width` values from rows[i] in the tables `at_x` and
 * `at_y`. The vector form needs a width that is a multiple of 4, and values below 2^31. */
ALWAYS void differences_portable(const int64_t *rows, int count, const int64_t *at_x,
                                 const int64_t *x, const int64_t *at_y, const int64_t *y,
                                 int width, int64_t *out) {
    for (int i = 0; i < count; i++) {
        int64_t sum = 0;
        for (int j = 0; j < width; j++) sum += at_x[rows[i] + j] * x[j] - at_y[rows[i] + j] * y[j];
        out[i] = sum;
    }
}

/* Adds weights[i] times `change` to row rows[i] of the table, for each i. */
ALWAYS void add_to_rows_portable(int32_t *restrict table, int stride, const int32_t *rows,
                                 const int32_t *weights, int count, const int32_t *change) {
    for (int i = 0; i < count; i++)
        for (int c = 0; c < stride; c++)
            table[(int64_t)rows[i] * stride + c] += weights[i] * change[c];
}

/* Lists the places of the values up to `most`, and returns how many there are. */
ALWAYS int list_at_most_portable(const int32_t *values, int count, int32_t most, int32_t *out) {
    int found = 0;
    for (int c = 0; c < count; c++) {
        out[found] = c;
        found += values[c] <= most;
    }
    return found;
}

#if defined(__x86_64__)
#include <immintrin.h>

#define WITH_AVX2 static inline __attribute__((target("avx2")))
#define WITH_AVX512 static inline __attribute__((target("avx512f,avx512bw")))
#define AT(p) ((__m256i *)(p))
typedef uint16_t __attribute__((may_alias)) Mask; /* 16 bits of a bit row. */

static inline int widest_level(void) {
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw")) return AVX512;
    return __builtin_cpu_supports("avx2") ? AVX2 : PORTABLE;
}

WITH_AVX2 void transfer_avx2(int16_t *from, int16_t *to, const uint64_t *row, int words) {
    const __m256i lanes = _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048,
                                            4096, 8192, 16384, INT16_MIN);
    for (int i = 0; i < 4 * words; i++, from += 16, to += 16) {
        __m256i bits = _mm256_set1_epi16((int16_t)(row[i >> 2] >> (16 * (i & 3))));
        __m256i minus = _mm256_cmpeq_epi16(_mm256_and_si256(bits, lanes), lanes);
        _mm256_storeu_si256(AT(from), _mm256_add_epi16(_mm256_loadu_si256(AT(from)), minus));
        _mm256_storeu_si256(AT(to), _mm256_sub_epi16(_mm256_loadu_si256(AT(to)), minus));
    }
}

WITH_AVX512 void transfer_avx512(int16_t *from, int16_t *to, const uint64_t *row, int words) {
    for (int i = 0; i < 2 * words; i++, from += 32, to += 32) {
        __m512i minus = _mm512_movm_epi16((__mmask32)(row[i >> 1] >> (32 * (i & 1))));
        _mm512_storeu_si512(from, _mm512_add_epi16(_mm512_loadu_si512(from), minus));
        _mm512_storeu_si512(to, _mm512_sub_epi16(_mm512_loadu_si512(to), minus));
    }
}

/* Byte i of a bit row, with each bit filling a lane. */
WITH_AVX2 __m256i lanes_of(const uint64_t *row, int i) {
    const __m256i lanes = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    __m256i bits = _mm256_set1_epi8(((const char *)row)[i]);
    return _mm256_cmpeq_epi32(_mm256_and_si256(bits, lanes), lanes);
}

WITH_AVX2 void add_where_avx2(int32_t *values, const uint64_t *row, int words, int32_t amount) {
    for (int i = 0; i < 8 * words; i++, values += 8) {
        __m256i step = _mm256_and_si256(lanes_of(row, i), _mm256_set1_epi32(amount));
        _mm256_storeu_si256(AT(values), _mm256_add_epi32(_mm256_loadu_si256(AT(values)), step));
    }
}

WITH_AVX512 void add_where_avx512(int32_t *values, const uint64_t *row, int words, int32_t amount) {
    const __m512i step = _mm512_set1_epi32(amount);
    for (int i = 0; i < 4 * words; i++, values += 16) {
        __m512i old = _mm512_loadu_si512(values);
        _mm512_storeu_si512(values, _mm512_mask_add_epi32(old, ((const Mask *)row)[i], old, step));
    }
}

WITH_AVX2 int add_and_list_largest_avx2(int32_t *values, const uint64_t *one, int32_t first,
                                        const uint64_t *other, int32_t second, int words,
                                        int32_t *tops, int32_t *out) {
    const __m256i firsts = _mm256_set1_epi32(first), seconds = _mm256_set1_epi32(second);
    __m256i all = _mm256_set1_epi32(INT32_MIN);
    int found = 0;
    for (int w = 0; w < words; w++) {
        __m256i top = _mm256_set1_epi32(INT32_MIN);
        for (int i = 8 * w; i < 8 * w + 8; i++) {
            __m256i sum = _mm256_loadu_si256(AT(values + 8 * i));
            sum = _mm256_add_epi32(sum, _mm256_and_si256(lanes_of(one, i), firsts));
            sum = _mm256_add_epi32(sum, _mm256_and_si256(lanes_of(other, i), seconds));
            _mm256_storeu_si256(AT(values + 8 * i), sum);
            top = _mm256_max_epi32(top, sum);
        }
        _mm256_storeu_si256(AT(tops + 8 * w), top);
        all = _mm256_max_epi32(all, top);
    }
    all = _mm256_max_epi32(all, _mm256_permute2x128_si256(all, all, 1));
    all = _mm256_max_epi32(all, _mm256_shuffle_epi32(all, 0x4e));
    all = _mm256_max_epi32(all, _mm256_shuffle_epi32(all, 0xb1));
    for (int w = 0; w < words; w++) {
        if (!_mm256_movemask_epi8(_mm256_cmpeq_epi32(_mm256_loadu_si256(AT(tops + 8 * w)), all)))
            continue;
        uint64_t rest = 0;
        for (int i = 0; i < 8; i++) {
            __m256i same = _mm256_cmpeq_epi32(_mm256_loadu_si256(AT(values + 64 * w + 8 * i)), all);
            rest |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(same)) << 8 * i;
        }
        for (; rest; rest &= rest - 1) out[found++] = 64 * w + lowest_bit(rest);
    }
    return found;
}

WITH_AVX512 int add_and_list_largest_avx512(int32_t *values, const uint64_t *one, int32_t first,
                                            const uint64_t *other, int32_t second, int words,
                                            int32_t *tops, int32_t *out) {
    const __m512i firsts = _mm512_set1_epi32(first), seconds = _mm512_set1_epi32(second);
    __m512i all = _mm512_set1_epi32(INT32_MIN);
    int found = 0;
    for (int w = 0; w < words; w++) {
        __m512i top = _mm512_set1_epi32(INT32_MIN);
        for (int i = 4 * w; i < 4 * w + 4; i++) {
            __m512i sum = _mm512_loadu_si512(values + 16 * i);
            sum = _mm512_mask_add_epi32(sum, ((const Mask *)one)[i], sum, firsts);
            sum = _mm512_mask_add_epi32(sum, ((const Mask *)other)[i], sum, seconds);
            _mm512_storeu_si512(values + 16 * i, sum);
            top = _mm512_max_epi32(top, sum);
        }
        _mm512_storeu_si512(tops + 16 * w, top);
        all = _mm512_max_epi32(all, top);
    }
    all = _mm512_set1_epi32(_mm512_reduce_max_epi32(all));
    for (int block = 0; block < words; block += 64) {
        uint64_t hits = 0; /* Without a branch, which would be mispredicted at each hit. */
        for (int w = block; w < words && w < block + 64; w++)
            hits |= (uint64_t)!!_mm512_cmpeq_epi32_mask(_mm512_loadu_si512(tops + 16 * w), all)
                    << (w - block);
        for (; hits; hits &= hits - 1) {
            const int start = 64 * (block + lowest_bit(hits));
            uint64_t rest = 0;
            for (int i = 0; i < 64; i += 16)
                rest |= (uint64_t)_mm512_cmpeq_epi32_mask(_mm512_loadu_si512(values + start + i), all)
                        << i;
            for (; rest; rest &= rest - 1) out[found++] = start + lowest_bit(rest);
        }
    }
    return found;
}

WITH_AVX2 int least_lane(__m256i lanes) {
    __m128i half = _mm_min_epi16(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
    __m128i biased = _mm_xor_si128(half, _mm_set1_epi16(INT16_MIN));
    return (_mm_cvtsi128_si32(_mm_minpos_epu16(biased)) & 0xffff) + INT16_MIN;
}

WITH_AVX2 int least_avx2(const int16_t *table, const int16_t *base, int count, int blocks,
                         uint32_t *ties) {
    __m256i lows = _mm256_set1_epi16(INT16_MAX);
    const int16_t *at = table;
    for (int r = 0; r < count; r++) {
        __m256i row = _mm256_set1_epi16(INT16_MAX);
        for (int b = 0; b < 2 * blocks; b++, at += 16)
            row = _mm256_min_epi16(row, _mm256_loadu_si256(AT(at)));
        lows = _mm256_min_epi16(lows, _mm256_sub_epi16(row, _mm256_set1_epi16(base[r])));
    }
    int low = least_lane(lows);
    for (int r = 0; r < count; r++) {
        __m256i wanted = _mm256_set1_epi16((int16_t)(low + base[r]));
        for (int b = 0; b < blocks; b++, table += 32) {
            __m256i same =
                _mm256_packs_epi16(_mm256_cmpeq_epi16(_mm256_loadu_si256(AT(table)), wanted),
                                   _mm256_cmpeq_epi16(_mm256_loadu_si256(AT(table + 16)), wanted));
            *ties++ = (uint32_t)_mm256_movemask_epi8(_mm256_permute4x64_epi64(same, 0xd8));
        }
    }
    return low;
}

WITH_AVX512 __attribute__((always_inline)) int
least_blocks(const int16_t *table, const int16_t *base, int count, int blocks, uint32_t *ties) {
    __m512i lows = _mm512_set1_epi16(INT16_MAX);
    const int16_t *at = table;
    for (int r = 0; r < count; r++, at += 32 * blocks) {
        __m512i row = _mm512_loadu_si512(at);
        for (int b = 1; b < blocks; b++)
            row = _mm512_min_epi16(row, _mm512_loadu_si512(at + 32 * b));
        lows = _mm512_min_epi16(lows, _mm512_sub_epi16(row, _mm512_set1_epi16(base[r])));
    }
    int low = least_lane(
        _mm256_min_epi16(_mm512_castsi512_si256(lows), _mm512_extracti64x4_epi64(lows, 1)));
    lows = _mm512_set1_epi16((int16_t)low);
    for (int r = 0; r < count; r++) {
        __m512i wanted = _mm512_add_epi16(lows, _mm512_set1_epi16(base[r]));
        for (int b = 0; b < blocks; b++, table += 32)
            *ties++ = _mm512_cmpeq_epi16_mask(_mm512_loadu_si512(table), wanted);
    }
    return low;
}

WITH_AVX512 int least_avx512(const int16_t *table, const int16_t *base, int count, int blocks,
                             uint32_t *ties) {
    switch (blocks) { /* A constant width unrolls the inner loops. */
    case 1: return least_blocks(table, base, count, 1, ties);
    case 2: return least_blocks(table, base, count, 2, ties);
    case 3: return least_blocks(table, base, count, 3, ties);
    case 4: return least_blocks(table, base, count, 4, ties);
    default: return least_blocks(table, base, count, blocks, ties);
    }
}

WITH_AVX2 __attribute__((always_inline)) void
differences_of(const int64_t *rows, int count, const int64_t *at_x, const int64_t *x,
               const int64_t *at_y, const int64_t *y, int width, int64_t *restrict out) {
    for (int i = 0; i < count; i++) {
        __m256i sum = _mm256_setzero_si256();
        for (int j = 0; j < width; j += 4) {
            __m256i a = _mm256_loadu_si256(AT(at_x + rows[i] + j));
            __m256i b = _mm256_loadu_si256(AT(at_y + rows[i] + j));
            sum = _mm256_add_epi64(sum, _mm256_mul_epi32(a, _mm256_loadu_si256(AT(x + j))));
            sum = _mm256_sub_epi64(sum, _mm256_mul_epi32(b, _mm256_loadu_si256(AT(y + j))));
        }
        __m128i half = _mm_add_epi64(_mm256_castsi256_si128(sum), _mm256_extracti128_si256(sum, 1));
        out[i] = _mm_cvtsi128_si64(_mm_add_epi64(half, _mm_unpackhi_epi64(half, half)));
    }
}

WITH_AVX2 void differences_avx2(const int64_t *rows, int count, const int64_t *at_x,
                                const int64_t *x, const int64_t *at_y, const int64_t *y, int width,
                                int64_t *out) {
    if (width == 12) differences_of(rows, count, at_x, x, at_y, y, 12, out); /* The usual one. */
    else differences_of(rows, count, at_x, x, at_y, y, width, out);
}

/* The stride is a multiple of 8. */
WITH_AVX2 void add_to_rows_avx2(int32_t *table, int stride, const int32_t *rows,
                                const int32_t *weights, int count, const int32_t *change) {
    for (int c = 0; c < stride; c += 8) {
        const __m256i part = _mm256_loadu_si256(AT(change + c));
        if (_mm256_testz_si256(part, part)) continue;
        for (int i = 0; i < count; i++) {
            __m256i *at = AT(table + (int64_t)rows[i] * stride + c);
            __m256i step = _mm256_mullo_epi32(part, _mm256_set1_epi32(weights[i]));
            _mm256_storeu_si256(at, _mm256_add_epi32(_mm256_loadu_si256(at), step));
        }
    }
}

/* It reads on to the next multiple of 8. */
WITH_AVX2 int list_at_most_avx2(const int32_t *values, int count, int32_t most, int32_t *out) {
    const __m256i above = _mm256_set1_epi32(most + 1);
    int found = 0;
    for (int first = 0; first < count; first += 64) {
        const int length = count - first < 64 ? count - first : 64;
        uint64_t rest = 0;
        for (int c = 0; c < length; c += 8) {
            __m256i low = _mm256_cmpgt_epi32(above, _mm256_loadu_si256(AT(values + first + c)));
            rest |= (uint64_t)_mm256_movemask_ps(_mm256_castsi256_ps(low)) << c;
        }
        for (rest &= ~(uint64_t)0 >> (64 - length); rest; rest &= rest - 1)
            out[found++] = first + lowest_bit(rest);
    }
    return found;
}

#define differences_avx512 differences_avx2
#define add_to_rows_avx512 add_to_rows_avx2
#define list_at_most_avx512 list_at_most_avx2

#define DISPATCH(name, level, ...)                  \
    ((level) == AVX512 ? name##_avx512(__VA_ARGS__) \
     : (level) == AVX2 ? name##_avx2(__VA_ARGS__)   \
                       : name##_portable(__VA_ARGS__))
#else
static inline int widest_level(void) { return PORTABLE; }
#define DISPATCH(name, level, ...) name##_portable(__VA_ARGS__)
#endif

#define vector_transfer(...) DISPATCH(transfer, __VA_ARGS__)
#define vector_add_where(...) DISPATCH(add_where, __VA_ARGS__)
#define vector_add_and_list_largest(...) DISPATCH(add_and_list_largest, __VA_ARGS__)
#define vector_differences(...) DISPATCH(differences, __VA_ARGS__)
#define vector_add_to_rows(...) DISPATCH(add_to_rows, __VA_ARGS__)
#define vector_list_at_most(...) DISPATCH(list_at_most, __VA_ARGS__)
#define vector_least(...) DISPATCH(least, __VA_ARGS__)

#endif
