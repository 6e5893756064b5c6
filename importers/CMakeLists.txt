# The languages, with the native one first. Each folder's language.h declares its `language()`.
lfdb_language(twelf USES lfdb_assist lfdb_metatheory)
lfdb_language(lfsc USES lfdb_oracle)
lfdb_language(eunoia USES lfdb_oracle)

lfdb_list_languages()
