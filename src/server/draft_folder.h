// A temporary folder for a draft. It is locked while in use, so that any server can tell one that
// a dead server has left.
#pragma once

#include <filesystem>

namespace lfdb::server {

class DraftFolder {
 public:
  // Throws `StoreError`.
  DraftFolder();
  DraftFolder(const DraftFolder&) = delete;
  DraftFolder& operator=(const DraftFolder&) = delete;
  ~DraftFolder();

  // One level down, since a check locks the folder of its database. Hidden, so that the search
  // for a project passes it by.
  std::filesystem::path path() const { return path_ / ".copy"; }

 private:
  std::filesystem::path path_;
  int lock_ = -1;
};

// Those of this user that no server has locked.
void remove_abandoned_drafts();

}  // namespace lfdb::server
