<?php
$metadata['urn:example:peer'] = [
    'host' => '__DEFAULT__',
    'auth' => 'people',
    'privatekey' => 'key.pem',
    'certificate' => 'cert.pem',
    'saml20.sign.response' => false,
    'saml20.sign.assertion' => true,
];
