<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:noNamespaceSchemaLocation="fmi2ModelDescription.xsd" fmiVersion="2.0" modelName="cart" guid="cart">
  <CoSimulation modelIdentifier="cart" canHandleVariableCommunicationStepSize="1"/>
  <UnitDefinitions>
    <Unit name="klicks"><BaseUnit m="1" s="-1" factor="0.2777777777777778"/></Unit>
  </UnitDefinitions>
  <TypeDefinitions>
    <SimpleType name="Length"><Real unit="cm"/></SimpleType>
  </TypeDefinitions>
  <ModelVariables>
    <ScalarVariable name="body.x" valueReference="0" causality="output" initial="exact">
      <Real declaredType="Length" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="der(body.x)" valueReference="1" causality="output" initial="exact">
      <Real unit="klicks" start="0"/>
    </ScalarVariable>
    <ScalarVariable name="u" valueReference="2" causality="input"><Real unit="kN" start="0"/></ScalarVariable>
    <ScalarVariable name="mass" valueReference="3" causality="parameter" variability="fixed">
      <Real unit="g" start="1000"/>
    </ScalarVariable>
    <ScalarVariable name="failAt" valueReference="4" causality="parameter" variability="tunable">
      <Real start="1e9"/>
    </ScalarVariable>
    <ScalarVariable name="failure" valueReference="0" causality="parameter" variability="fixed">
      <Integer start="0"/>
    </ScalarVariable>
    <ScalarVariable name="stuck" valueReference="0" causality="parameter" variability="fixed">
      <Boolean start="false"/>
    </ScalarVariable>
    <ScalarVariable name="maker" valueReference="0" variability="constant"><String start="nobody"/></ScalarVariable>
  </ModelVariables>
  <ModelStructure/>
</fmiModelDescription>
