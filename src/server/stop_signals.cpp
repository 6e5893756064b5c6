#include "server/stop_signals.h"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

namespace lfdb::server {
namespace {

constexpr std::array<int, 3> kStopSignals = {SIGTERM, SIGHUP, SIGINT};
constexpr unsigned kSecondsToStop = 10;

std::atomic<int> stop_signal = 0;
pthread_t reading_thread;

// A read that waits is restarted by the signal, and then fails.
void end_input(int number) {
  if (stop_signal.exchange(number) != 0) return;
  const int error = errno;
  fcntl(STDIN_FILENO, F_SETFL, fcntl(STDIN_FILENO, F_GETFL) | O_NONBLOCK);
  alarm(kSecondsToStop);
  pthread_kill(reading_thread, number);
  errno = error;
}

}  // namespace

StopSignals::StopSignals() : input_flags_(fcntl(STDIN_FILENO, F_GETFL)) {
  reading_thread = pthread_self();
  for (const int number : kStopSignals) {
    if (std::signal(number, end_input) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

StopSignals::~StopSignals() {
  for (const int number : kStopSignals) {
    if (std::signal(number, SIG_DFL) == SIG_IGN) std::signal(number, SIG_IGN);
  }
  if (stop_signal == 0) return;
  fcntl(STDIN_FILENO, F_SETFL, input_flags_);
  std::raise(stop_signal);
}

}  // namespace lfdb::server
