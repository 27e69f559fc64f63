<?xml version="1.0" encoding="UTF-8"?>
<!-- Dynamic fields named as Solr's default schema names them, and as Blacklight does. -->
<schema name="other" version="1.6">
  <uniqueKey>id</uniqueKey>
  <field name="id" type="string" indexed="true" stored="true"/>
  <field name="_version_" type="long" indexed="false" stored="false"/>

  <dynamicField name="*_t" type="text" indexed="true" stored="true"/>
  <dynamicField name="*_s" type="string" indexed="true" stored="true"/>
  <dynamicField name="*_ss" type="string" indexed="true" stored="true" multiValued="true"/>
  <dynamicField name="*_i" type="int" indexed="true" stored="true"/>
  <dynamicField name="*_b" type="boolean" indexed="true" stored="true"/>

  <dynamicField name="*_tsim" type="english" indexed="true" stored="true" multiValued="true"/>
  <dynamicField name="*_timv" type="text" indexed="true" stored="false" multiValued="true"/>
  <dynamicField name="*_ssim" type="string" indexed="true" stored="true" multiValued="true"/>
  <dynamicField name="*_ssm" type="string" indexed="false" stored="true" docValues="false" multiValued="true"/>
  <dynamicField name="*_si" type="string" indexed="true" stored="false" useDocValuesAsStored="false"/>
  <copyField source="*_tsim" dest="all_text_timv"/>

  <fieldType name="string" class="solr.StrField" docValues="true" sortMissingLast="true"/>
  <fieldType name="int" class="solr.IntPointField" docValues="true"/>
  <fieldType name="long" class="solr.LongPointField" docValues="true"/>
  <fieldType name="boolean" class="solr.BoolField"/>
  <fieldType name="text" class="solr.TextField" positionIncrementGap="100">
    <analyzer><tokenizer name="standard"/><filter name="lowercase"/></analyzer>
  </fieldType>
  <fieldType name="english" class="solr.TextField" positionIncrementGap="100">
    <analyzer><tokenizer name="standard"/><filter name="lowercase"/><filter name="stop"/><filter name="porterStem"/></analyzer>
  </fieldType>
</schema>
