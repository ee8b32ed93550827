#include <string.h>

#include "unit/words.h"

TEST(a_text_and_its_index_are_the_same_molecule)
{
    static const struct {
        const char *letters, *mask;
        cst_molecule molecule;
    } cases[] = {{"ACGT", NULL, CST_DNA},
                 {"acgu", NULL, CST_RNA},
                 {"UUUt", "t", CST_DNA},
                 {"ACGN\303\251", NULL, CST_DNA_OR_RNA},
                 {"ACGTq", NULL, CST_NO_NUCLEOTIDES},
                 {"ACEU", "E", CST_RNA},
                 {"\303\251TP", NULL, CST_NO_NUCLEOTIDES}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        set_case("%s", cases[k].letters);
        cst_text *texts[2] = {read_text(cases[k].letters, strlen(cases[k].letters),
                                        (cst_read_options){.mask = cases[k].mask})};
        byte_vector file = store_index(texts[0]);
        texts[1] = read_text(file.items, file.count, (cst_read_options){0});
        for (size_t i = 0; i < 2; i++) {
            cst_molecule molecule;
            CHECK_OK(cst_text_molecule(texts[i], &molecule));
            CHECK_EQUAL(molecule, cases[k].molecule);
            cst_text_free(texts[i]);
        }
        free(file.items);
    }
}
