# Writes OUTPUT, a header with a digest of SOURCES. Results are reused only under the digest that
# made them, so no change to the checker can go unnoticed.
set(digests "")
foreach(source IN LISTS SOURCES)
  file(SHA256 ${source} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 digest "${digests}")
string(SUBSTRING ${digest} 0 12 digest)
file(WRITE ${OUTPUT} "#define LFDB_CHECKER_DIGEST \"${digest}\"\n")
