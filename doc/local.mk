dist_man1_MANS = doc/psed.1 doc/s2p.1 doc/sed.1 doc/ssed.1
dist_doc_DATA = README doc/architecture.md doc/compatibility.md doc/guide.md doc/performance.md
