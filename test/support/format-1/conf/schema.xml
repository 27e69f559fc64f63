<?xml version="1.0" encoding="UTF-8"?>
<!--
  One schema serves every datastore. A record field `title` is kept as `title`, and the loader adds
  forms of it such as `title__words`. The number in the name is the schema's format version.
-->
<schema name="refract-1" version="1.6">
  <uniqueKey>id</uniqueKey>
  <field name="id" type="string" indexed="true" stored="true" docValues="true" required="true"/>
  <field name="_version_" type="long" indexed="false" stored="false" docValues="true"/>

  <!-- The value as loaded: shown, faceted and filtered on. -->
  <dynamicField name="*" type="value" indexed="true" stored="true" multiValued="true"/>
  <!-- The same for long text and JSON, which no one facets on. -->
  <dynamicField name="*__stored" type="string" indexed="false" stored="true" multiValued="true"/>

  <dynamicField name="*__words" type="words"/>
  <dynamicField name="*__stems" type="stems"/>
  <dynamicField name="*__exact" type="title"/>
  <dynamicField name="*__variant" type="title"/>
  <dynamicField name="*__identifier" type="identifier"/>
  <dynamicField name="*__start" type="string" indexed="true" stored="false" multiValued="true"/>
  <dynamicField name="*__byline" type="string" indexed="true" stored="false" multiValued="true"/>
  <dynamicField name="*__sort" type="string" indexed="false" stored="false" docValues="true"/>
  <dynamicField name="*__number" type="int" indexed="true" stored="false" docValues="true"/>

  <copyField source="*__words" dest="*__stems"/>
  <copyField source="*__words" dest="all__words"/>
  <copyField source="*__words" dest="all__stems"/>
  <copyField source="*__identifier" dest="all__identifier"/>

  <fieldType name="string" class="solr.StrField" sortMissingLast="true" useDocValuesAsStored="false"/>
  <fieldType name="int" class="solr.IntPointField" sortMissingLast="true" useDocValuesAsStored="false"/>
  <fieldType name="long" class="solr.LongPointField"/>

  <!-- Stored whole. The facet value and the filter term are cut alike, so a long one still agrees. -->
  <fieldType name="value" class="solr.SortableTextField" maxCharsForDocValues="1024" omitNorms="true"
             omitTermFreqAndPositions="true" useDocValuesAsStored="false">
    <analyzer>
      <tokenizer name="pattern" group="0" pattern="(?s)^.{1,1024}"/>
    </analyzer>
  </fieldType>

  <!--
    Words without case or accents, and no stop list.
    - The character filters keep C++ and C# apart from C.
    - The tokenizer gives one token a character in scripts written without spaces (Thai, Lao, Burmese,
      Khmer, Chinese, Japanese) and in Korean, so that a word in them is found as a phrase.
    - "Moby-Dick" is indexed as moby, dick and mobydick, to match however its punctuation is typed.
  -->
  <fieldType name="words" class="solr.TextField" stored="false" multiValued="true" positionIncrementGap="100">
    <analyzer type="index">
      <charFilter name="patternReplace" pattern="\+\+(?&lt;=\b[A-Za-z]\+\+)" replacement="plusplus "/>
      <charFilter name="patternReplace" pattern="#(?&lt;=\b[A-Za-z]#)" replacement="sharp "/>
      <tokenizer name="pattern" group="0" pattern="[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++(?:[\p{Punct}\u00B7\u2010-\u2027\u2044]++[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++){0,30}+|[\p{L}\p{N}]\p{M}*+"/>
      <filter name="truncate" prefixLength="127"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" adjustOffsets="false" stemEnglishPossessive="0" catenateAll="1"/>
      <filter name="flattenGraph"/>
      <filter name="icuFolding"/>
      <filter name="length" min="1" max="5000"/>
    </analyzer>
    <analyzer type="query">
      <charFilter name="patternReplace" pattern="\+\+(?&lt;=\b[A-Za-z]\+\+)" replacement="plusplus "/>
      <charFilter name="patternReplace" pattern="#(?&lt;=\b[A-Za-z]#)" replacement="sharp "/>
      <tokenizer name="pattern" group="0" pattern="[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++(?:[\p{Punct}\u00B7\u2010-\u2027\u2044]++[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++){0,30}+|[\p{L}\p{N}]\p{M}*+"/>
      <filter name="truncate" prefixLength="127"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" adjustOffsets="false" stemEnglishPossessive="0"/>
      <filter name="icuFolding"/>
      <filter name="length" min="1" max="5000"/>
    </analyzer>
    <analyzer type="multiterm">
      <tokenizer name="keyword"/>
      <filter name="icuFolding"/>
    </analyzer>
  </fieldType>

  <!-- The same words, stemmed. -->
  <fieldType name="stems" class="solr.TextField" stored="false" multiValued="true" positionIncrementGap="100">
    <analyzer type="index">
      <charFilter name="patternReplace" pattern="\+\+(?&lt;=\b[A-Za-z]\+\+)" replacement="plusplus "/>
      <charFilter name="patternReplace" pattern="#(?&lt;=\b[A-Za-z]#)" replacement="sharp "/>
      <tokenizer name="pattern" group="0" pattern="[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++(?:[\p{Punct}\u00B7\u2010-\u2027\u2044]++[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++){0,30}+|[\p{L}\p{N}]\p{M}*+"/>
      <filter name="truncate" prefixLength="127"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" adjustOffsets="false" stemEnglishPossessive="0" catenateAll="1"/>
      <filter name="flattenGraph"/>
      <filter name="icuFolding"/>
      <filter name="length" min="1" max="5000"/>
      <filter name="snowballPorter" language="English"/>
    </analyzer>
    <analyzer type="query">
      <charFilter name="patternReplace" pattern="\+\+(?&lt;=\b[A-Za-z]\+\+)" replacement="plusplus "/>
      <charFilter name="patternReplace" pattern="#(?&lt;=\b[A-Za-z]#)" replacement="sharp "/>
      <tokenizer name="pattern" group="0" pattern="[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++(?:[\p{Punct}\u00B7\u2010-\u2027\u2044]++[\p{L}\p{N}\p{M}&amp;&amp;[^\u0E00-\u0EFF\u1000-\u109F\u1780-\u17FF\u2E80-\u9FFF\uAC00-\uD7AF\uF900-\uFAFF\x{20000}-\x{3FFFF}]]++){0,30}+|[\p{L}\p{N}]\p{M}*+"/>
      <filter name="truncate" prefixLength="127"/>
      <filter name="wordDelimiterGraph" splitOnCaseChange="0" splitOnNumerics="0" adjustOffsets="false" stemEnglishPossessive="1"/>
      <filter name="icuFolding"/>
      <filter name="length" min="1" max="5000"/>
      <filter name="snowballPorter" language="English"/>
    </analyzer>
    <analyzer type="multiterm">
      <tokenizer name="keyword"/>
      <filter name="icuFolding"/>
    </analyzer>
  </fieldType>

  <!-- A whole title as one term: its letters and digits, less any "and", which may have been "&". -->
  <fieldType name="title" class="solr.TextField" stored="false" multiValued="true" omitNorms="true"
             omitTermFreqAndPositions="true">
    <analyzer>
      <charFilter name="patternReplace" pattern="\+\+(?&lt;=\b[A-Za-z]\+\+)" replacement="plusplus "/>
      <charFilter name="patternReplace" pattern="#(?&lt;=\b[A-Za-z]#)" replacement="sharp "/>
      <tokenizer name="pattern" group="0" pattern="(?s)^.{1,1024}"/>
      <filter name="icuFolding"/>
      <filter name="patternReplace" pattern="\band\b|[^\p{L}\p{N}]" replacement=""/>
    </analyzer>
    <analyzer type="multiterm">
      <tokenizer name="keyword"/>
      <filter name="icuFolding"/>
      <filter name="patternReplace" pattern="\band\b|[^\p{L}\p{N}]" replacement=""/>
    </analyzer>
  </fieldType>

  <fieldType name="identifier" class="solr.TextField" stored="false" multiValued="true" omitNorms="true"
             omitTermFreqAndPositions="true">
    <analyzer>
      <tokenizer name="pattern" group="0" pattern="(?s)^.{1,1024}"/>
      <filter name="lowercase"/>
      <filter name="patternReplace" pattern="[\s-]" replacement=""/>
    </analyzer>
    <analyzer type="multiterm">
      <tokenizer name="keyword"/>
      <filter name="patternReplace" pattern="[\s-]" replacement=""/>
    </analyzer>
  </fieldType>
</schema>
