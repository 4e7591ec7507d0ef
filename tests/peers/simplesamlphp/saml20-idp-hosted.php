<?php
$metadata['urn:example:university'] = json_decode(file_get_contents(getenv('PEER_FOLDER') . '/settings.json'), true) + [
    'host' => '__DEFAULT__',
    'auth' => 'people',
    'privatekey' => 'old/key.pem',
    'certificate' => 'old/cert.pem',
    'validate.authnrequest' => true,
];
