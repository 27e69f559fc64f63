# yaml-language-server: $schema=../schema.json
#
# A datastore with fields of its own, beside the shipped catalog.
version: 1
name: University Library

datastores:
  catalog:
    extends: catalog

  theses:
    description: Theses and dissertations written at the university.
    solr:
      filter: "-status:embargoed"
    fields:
      - ... # the standard ones
      - degree
      - { uid: advisor, plural: Advisors, multiple: true, search: advisor }
      - { uid: status, type: keyword, hidden: true }
    search_fields: [..., advisor]
    facets:
      - { uid: degree, operator: or, expanded: true }
      - subject
      - year
      - { uid: full_text, filter: "url:*" }
    display:
      medium: [author, degree, year]

  everything:
    members: [catalog, theses]
