<!-- The test fills in the words in capitals, most of them from the recipe. -->
<SPConfig xmlns="urn:mace:shibboleth:3.0:native:sp:config" xmlns:conf="urn:mace:shibboleth:3.0:native:sp:config"
    logger="FOLDER/shibboleth.logger">
  <OutOfProcess logger="FOLDER/shibboleth.logger"/>
  <InProcess logger="FOLDER/shibboleth.logger"/>
  <TCPListener address="127.0.0.1" port="DAEMON" acl="127.0.0.1"/>
  <ApplicationDefaults entityID="https://shib.example.org/sp" REMOTE_USER="persistent-id" signing="true">
    <Sessions relayState="ss:mem" checkAddress="false" handlerSSL="false" cookieProps="http" redirectLimit="exact">
      SESSIONS
      <Handler type="MetadataGenerator" Location="/Metadata" signing="false"/>
    </Sessions>
    METADATA
    <AttributeExtractor type="XML">
      <Attributes xmlns="urn:mace:shibboleth:2.0:attribute-map" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
        ATTRIBUTES
      </Attributes>
    </AttributeExtractor>
    <CredentialResolver type="File" key="FOLDER/key.pem" certificate="FOLDER/cert.pem"/>
  </ApplicationDefaults>
  <SecurityPolicyProvider type="XML" validate="true" path="/etc/shibboleth/security-policy.xml"/>
  <ProtocolProvider type="XML" validate="true" reloadChanges="false" path="/etc/shibboleth/protocols.xml"/>
</SPConfig>
