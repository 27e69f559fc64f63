<?xml version="1.0" encoding="UTF-8"?>
<!-- The baseline: the analysis of Solr's text_general and text_en, with accents folded. -->
<schema name="stock" version="1.6">
  <uniqueKey>id</uniqueKey>
  <field name="id" type="string" indexed="true" stored="true"/>
  <dynamicField name="*_txt" type="general" stored="false" multiValued="true"/>
  <dynamicField name="*_en" type="english" stored="false" multiValued="true"/>
  <copyField source="*_txt" dest="*_en"/>

  <fieldType name="string" class="solr.StrField"/>
  <fieldType name="general" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
    </analyzer>
  </fieldType>
  <fieldType name="english" class="solr.TextField" positionIncrementGap="100">
    <analyzer>
      <tokenizer name="standard"/>
      <filter name="icuFolding"/>
      <filter name="stop"/>
      <filter name="englishPossessive"/>
      <filter name="porterStem"/>
    </analyzer>
  </fieldType>
</schema>
