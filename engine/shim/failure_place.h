// Finds the statement in which a run failed, which Giac does not tell.
#pragma once

#include "giac_api.h"
#include "parse.h"

namespace castex {

// The program with a step between its statements that counts them, and adds nothing to the result.
giac::gen with_counting(const giac::gen &program, const giac::context *context);

// Where the last program from `with_counting` stopped with `message`, in the text that was parsed.
// No place if it is not sure, or if the code is a single line with a single statement.
Place failure_place(const Parsed &parsed, const std::string &message, bool python, const giac::context *context);

}  // namespace castex
