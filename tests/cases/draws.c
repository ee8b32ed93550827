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
    uint32_t number = draw_scaled(draws, 1, most / 4);
    uint32_t unit = number < 4 ? 1 : 1U << (30 - __builtin_clz(number));
    uint32_t round = 4 * (number / unit * unit);
    return one_in(draws, 4) ? round - 1 + 2 * draw(draws, 2) : round;
}

uint32_t draw_with_ends(struct draws *draws, uint32_t bound)
{
    if (one_in(draws, 5))
        return draw(draws, bound);
    return one_in(draws, 2) ? 0 : bound - 1;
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
