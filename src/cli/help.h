// The commands, described for people and for the shell.
#pragma once

#include "cli/command.h"

namespace lfdb::cli {

std::string overview();
std::string help_for(const Command& command);
// In roff.
std::string manual_page();
std::string bash_completion();

}  // namespace lfdb::cli
