<?php
$metadata['@PORTAL@'] = [
    'AssertionConsumerService' => '@PORTAL@/back',
    'NameIDFormat' => 'urn:oasis:names:tc:SAML:2.0:nameid-format:persistent',
    'simplesaml.nameidattribute' => 'uid',
];
