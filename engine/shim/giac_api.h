// Giac's headers, for the shim. The recipe marks their folder as a system one, so only our own
// code is held to -Wall -Wextra.
#pragma once

#include <giacPCH.h>

#include <giac.h>
