/*
** The regular expressions that the benchmark searches for: twenty for each corpus, of the kinds
** that people give to grep. They were written down before the filter was, without a look at how
** many rows they match, and some offer it nothing to look up. Keep them as they are, so that
** figures stay comparable and nothing is tuned to them.
*/
#ifndef BENCH_REGEX_EXPRESSIONS_H
#define BENCH_REGEX_EXPRESSIONS_H

#define EXPRESSION_COUNT 20

static const char *const code_expressions[EXPRESSION_COUNT] = {
    "kmalloc_array|kvcalloc",
    "TODO|FIXME|XXX",
    "\\bgoto (retry|again);",
    "[a-z.]+@(suse|redhat)\\.(com|de)",
    "EXPORT_SYMBOL(_GPL)?\\(usb_\\w+\\)",
    "spin_lock_irq(save)?\\(&\\w+->lock",
    "static (const )?struct file_operations \\w+_fops",
    "Copyright \\([Cc]\\) 199[0-9]",
    "if \\(!\\w+\\)\\s+return -ENOMEM;",
    "0x[0-9a-f]{16}ULL",
    "CVE-\\d{4}-\\d+",
    "[mu]delay\\([0-9]{4,}\\)",
    "\\b\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}\\.\\d{1,3}\\b",
    "\\b[A-Z]{12,}[0-9]+\\b",
    "(?m)^#include <linux/(kvm|vfio)\\w*\\.h>",
    "(?m)^MODULE_LICENSE\\(\"Dual.*\"\\);$",
    "copy_from_user\\(.*sizeof",
    "https?://.*kernel\\.org",
    "(?i)dead ?lock",
    "(?i)use.after.free",
};

static const char *const english_expressions[EXPRESSION_COUNT] = {
    "telescope|microscope",
    "\\b(cat|dog|horse)s?\\b",
    "colou?r(ed|less|ful)",
    "(north|south)-?(east|west)ern",
    "gr[ae]y",
    "[Pp]hilosoph(y|er|ical)",
    "\\b\\w+ology\\b",
    "\\bun\\w+able\\b",
    "\\b1[5-8]\\d\\d\\b",
    "\\d+ (feet|inches|miles)",
    "[aeiou]{4}",
    "\\b[a-z]{18,}\\b",
    "^Electr[io]",
    "--Milton\\. \\[1913 Webster\\]$",
    "^[A-Z][a-z]+ness ",
    "king.*queen",
    "species of .* found in (Africa|Asia)",
    "\\b(\\w+) and \\1\\b",
    "(?i)united states",
    "(?i)\\bnew (york|england|zealand)\\b",
};

#endif
