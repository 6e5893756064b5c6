// A program with an oracle of its own. Usage: primes DATABASE primes.lfp
#include <algorithm>
#include <iostream>

#include <lfdb/lfdb.h>

namespace {

using lfdb::api::Verdict;

lfdb::api::Answer is_prime(const lfdb::api::Question& question) {
  const std::string& numeral = question.subject;
  if (!question.context.empty() || numeral.empty() ||
      numeral.find_first_not_of("sz() ") != std::string::npos) {
    return {Verdict::Unknown, "not a numeral", ""};
  }
  const auto number = std::count(numeral.begin(), numeral.end(), 's');
  for (std::ptrdiff_t divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0)
      return {Verdict::Fails, "divisible by " + std::to_string(divisor), ""};
  }
  return {number < 2 ? Verdict::Fails : Verdict::Holds,
          "trial division of " + std::to_string(number), ""};
}

}  // namespace

int main(int count, char** words) try {
  if (count != 3) {
    std::cerr << "usage: primes DATABASE FILE\n";
    return 2;
  }
  lfdb::api::Project project(words[1]);
  project.add_oracle("trial-division", 1, is_prime);
  const lfdb::api::CheckResult result = project.check({words[2]});
  for (const auto& diagnostic : result.diagnostics) {
    std::cerr << diagnostic.file << ':' << diagnostic.line << ": " << diagnostic.message << '\n';
  }
  if (result.status != lfdb::api::CheckResult::Status::Accepted) return 1;
  std::cout << result.oracle_calls << " oracle calls\n";
  for (const lfdb::api::Reliance& reliance : project.audit()) {
    std::cout << reliance.path.back() << ": " << reliance.standing << ", by " << reliance.evidence
              << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
