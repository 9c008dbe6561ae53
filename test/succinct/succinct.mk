# The checks of ext/core/succinct: an extension for test/succinct.test, and part of a fuzz target.

suite: $(BUILD)/succinct.$(SO)

$(BUILD)/succinct.$(SO): $(wildcard test/succinct/*.[ch]) \
  $(filter $(BUILD)/obj/ext/core/%,$(OBJECTS))
	$(COMPILE) -Iext $(SHARED) $(LDFLAGS) -o $@ $(filter-out %.h,$^)

$(BUILD)/fuzz/succinct: $(BUILD)/fuzz/obj/test/succinct/check.o
-include $(BUILD)/fuzz/obj/test/succinct/check.d
