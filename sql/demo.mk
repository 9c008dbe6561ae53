# `make demo` indexes the text files of this checkout, or those under DIR=folder, and tours them.

DIR ?= .

.PHONY: demo tour

demo:
	@test/need gcc libc6-dev libsqlite3-dev sqlite3
	@echo "Building $(EXTENSION)"
	@$(MAKE) -s tour

tour: $(EXTENSION)
	@rm -f $(BUILD)/demo.db $(BUILD)/demo.db-journal
	@cd "$(patsubst ~/%,$(HOME)/%,$(DIR))" && sqlite3 -bail -init /dev/null \
	  -cmd '.load "$(abspath $(EXTENSION))"' "$(abspath $(BUILD))/demo.db" <"$(abspath sql/tour.sql)"
	@printf '\nTo go on by yourself:  sqlite3 -cmd ".load $(BUILD)/suffix" $(BUILD)/demo.db\n'
