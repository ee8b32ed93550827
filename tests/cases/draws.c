#include "cases/draws.h"

#include "families.h"

uint32_t draw(struct draws *draws, size_t bound)
{
    if (draws->size == 0)
        return random_below(&draws->state, bound);
    uint64_t value = 0;
    for (uint64_t range = 1; range < bound && draws->size > 0; range <<= 8) {
        value = value << 8 | *draws->bytes++;
        draws->size--;
    }
    draws->state += value;
    return (uint32_t)(value % bound);
}

uint32_t draw_scaled(struct draws *draws, uint32_t least, uint32_t most)
{
    if (most <= least)
        return least;
    uint64_t choices = (uint64_t)most - least + 1;
    uint64_t from = UINT64_C(1) << draw(draws, 64 - (size_t)__builtin_clzll(choices));
    return least + (uint32_t)(from - 1) + draw(draws, MIN(from, choices - from + 1));
}

uint32_t draw_round(struct draws *draws, uint32_t most)
{
    static const int offsets[] = {0, 0, 0, 0, 1, -1};
    uint32_t number = 1 + draw(draws, MAX(most, 1));
    number >>= draw(draws, 3);
    if (number < 4)
        return MAX(number, 1);
    uint32_t unit = MAX(4, 1U << (30 - __builtin_clz(number)));
    return (uint32_t)((int)(number / unit * unit) + DRAW_FROM(draws, offsets));
}

uint32_t draw_with_ends(struct draws *draws, uint32_t bound)
{
    uint32_t kind = draw(draws, 3);
    return kind == 0 ? draw(draws, bound) : kind == 1 ? 0 : bound - 1;
}

struct draws split_draws(struct draws *draws, size_t size)
{
    uint64_t high = random_below(&draws->state, UINT32_MAX);
    struct draws part = {high << 32 | random_below(&draws->state, UINT32_MAX), draws->bytes,
                         MIN(size, draws->size)};
    if (part.size > 0)
        draws->bytes += part.size;
    draws->size -= part.size;
    return part;
}
