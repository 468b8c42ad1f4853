<?xml version='1.0' encoding='UTF-8'?>
<xmi:XMI xmlns:uml='http://www.omg.org/spec/UML/20131001' xmlns:xmi='http://www.omg.org/spec/XMI/20131001'>
  <xmi:Documentation><xmi:exporter>MagicDraw UML</xmi:exporter></xmi:Documentation>
  <uml:Model xmi:type='uml:Model' xmi:id='m' name='Garage'>
    <packagedElement xmi:type='uml:Class' xmi:id='car' name='Car'>
      <ownedComment xmi:type='uml:Comment' body='Has four wheels.'><annotatedElement xmi:idref='car'/></ownedComment>
      <generalization xmi:type='uml:Generalization'>
        <general href='Parts%20List.mdzip#_17'>
          <xmi:Extension extender='MagicDraw UML'><referenceExtension referentPath='Parts::Vehicle' referentType='Class'/></xmi:Extension>
        </general>
      </generalization>
      <ownedAttribute xmi:type='uml:Property' name='plates'>
        <type href='http://www.omg.org/spec/UML/20131001/PrimitiveTypes.xmi#String'/>
        <xmi:Extension extender='MagicDraw UML'><modelExtension><upperValue xmi:type='uml:LiteralUnlimitedNatural' value='2'/></modelExtension></xmi:Extension>
      </ownedAttribute>
      <interfaceRealization xmi:type='uml:InterfaceRealization' contract='rent'><client xmi:idref='car'/><supplier xmi:idref='rent'/></interfaceRealization>
    </packagedElement>
    <packagedElement xmi:type='uml:Interface' xmi:id='rent' name='Rentable'/>
  </uml:Model>
</xmi:XMI>
