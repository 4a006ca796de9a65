from libc.stdint cimport int16_t, int32_t, int64_t, uint32_t, uint64_t


cdef extern from "vectors.h" nogil:
    int widest_level()
    void vector_transfer(int level, int16_t* source, int16_t* to, const uint64_t* row, int words)
    void vector_add_where(int level, int32_t* values, const uint64_t* row, int words, int amount)
    int vector_add_and_list_largest(
        int level, int32_t* values, const uint64_t* one, int first, const uint64_t* other,
        int second, int words, int32_t* tops, int32_t* out
    )
    int vector_least(
        int level, const int16_t* table, const int16_t* base, int count, int blocks, uint32_t* ties
    )
    void vector_differences(
        int level, const int64_t* rows, int count, const int64_t* at_x, const int64_t* x,
        const int64_t* at_y, const int64_t* y, int width, int64_t* out
    )
    void vector_add_to_rows(
        int level, int32_t* table, int stride, const int32_t* rows, const int32_t* weights,
        int count, const int32_t* change
    )
    int vector_list_at_most(int level, const int32_t* values, int count, int most, int32_t* out)
